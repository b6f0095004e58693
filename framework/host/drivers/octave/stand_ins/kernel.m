% For a class in KAFBOX's style that runs without KAFBOX: K(i, j) is the kernel of row i of A and
% row j of B. A type that ends in -diag pairs row i with row i alone, and gives a column.
%
%   gauss, rbf    exp(-|a - b|^2 / (2 p^2))
%   laplace       exp(-|a - b| / (2 p^2))
%   gauss-aniso   exp(-|(a - b) p|^2 / 2), for a matrix p
%   poly          (a b' + p(2))^p(1)
%   linear        a b'
%   sum           p.a times the kernel of p.ktype1 and p.kpar1, plus p.b times that of the second
function K = kernel(A, B, type, p)
  switch type
    case {'gauss', 'rbf'}
      K = exp(-squared_distances(A, B) / (2 * p^2));
    case 'laplace'
      K = exp(-sqrt(squared_distances(A, B)) / (2 * p^2));
    case 'gauss-aniso'
      K = exp(-squared_distances(A * p, B * p) / 2);
    case 'poly'
      K = (A * B' + p(2)) .^ p(1);
    case 'linear'
      K = A * B';
    case 'sum'
      K = p.a * kernel(A, B, p.ktype1, p.kpar1) + p.b * kernel(A, B, p.ktype2, p.kpar2);
    otherwise
      if numel(type) < 6 || ~strcmp(type(end - 4:end), '-diag')
        error('kafbench:unusable', 'there is no kernel of type "%s"', type);
      end
      K = arrayfun(@(i) kernel(A(i, :), B(i, :), type(1:end - 5), p), (1:size(A, 1))');
  end
end

% Subtracting first keeps the digits of points that are close. sumsq takes the size of a complex one.
function D = squared_distances(A, B)
  D = sumsq(permute(A, [1, 3, 2]) - permute(B, [3, 1, 2]), 3);
end
