% NLMS over a whole signal, with its own order of arguments.
function [w, y] = whole_nlms(x, d, mu, taps)
  w = zeros(taps, 1);
  u = w;
  y = zeros(1, numel(d));
  for n = 1:numel(d)
    u = [x(n); u(1:end - 1)];
    y(n) = w' * u;
    w = w + mu * (d(n) - y(n)) * u / (1e-6 + u' * u);
  end
end
