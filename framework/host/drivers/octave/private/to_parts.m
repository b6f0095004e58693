% A column with the real and the imaginary part of each value in turn.
function numbers = to_parts(values)
  numbers = reshape([real(values(:)), imag(values(:))]', [], 1);
end
