% Complex LMS with y = w.' * u. W has a row of weights for each sample.
function [y, W] = complex_lms(X, d, mu)
  W = zeros(size(X));
  y = zeros(size(d));
  w = zeros(size(X, 2), 1);
  for n = 1:numel(d)
    y(n) = X(n, :) * w;
    w = w + mu * (d(n) - y(n)) * X(n, :)';
    W(n, :) = w;
  end
end
