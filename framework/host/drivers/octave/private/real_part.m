% is_real is false if there is more of an imaginary part than e .* conj(e) or an inverse FFT leaves.
function [part, is_real] = real_part(values)
  part = real(values);
  rest = imag(values);
  largest = max([0; abs(values(isfinite(values)))(:)]);
  is_real = ~any(abs(rest(isfinite(part))) > 1e3 * eps(class(values)) * largest);
  part(isnan(rest) & isfinite(part)) = NaN;
end
