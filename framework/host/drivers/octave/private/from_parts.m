% A column of complex values, from their real and imaginary parts in turn.
function values = from_parts(numbers)
  values = complex(numbers(1:2:end), numbers(2:2:end));
end
