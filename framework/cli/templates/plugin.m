% Kernel LMS with a sparse dictionary
%
% It adds an atom only where it has none nearby. Put your rule in train.
classdef {{class}} < handle

  properties  % the first block holds the parameters
    step = 0.3;       % Step size.
    coherence = 0.9;  % Most overlap of a new atom.
    sigma = 0.5;      % Width of the Gaussians.
  end

  properties
    dict = [];  % a row for each atom; reports show how many there are
    weights = [];
  end

  methods (Static)
    % Optional. With search, tune = true tunes a parameter. With scale, its default and its search
    % are multiples of a typical distance between two inputs. Add about.complex = true if your rule
    % takes complex values itself; otherwise it is given their real and imaginary parts.
    function about = kafbench()
      about.multiplications = '(L + 4) * r';
      about.parameters.step = struct('above', 0, 'below', 2, 'search', [0.01, 1]);
      about.parameters.coherence = struct('above', 0, 'below', 1);
      about.parameters.sigma = struct('above', 0, 'scale', 1, 'search', [0.1, 5]);
    end
  end

  methods
    function obj = {{class}}(parameters)
      if nargin == 0, return; end
      for name = fieldnames(parameters)'
        obj.(name{1}) = parameters.(name{1});
      end
    end

    % The value of each atom at the row x, as a column.
    function k = values(obj, x)
      k = zeros(0, 1);
      if ~isempty(obj.dict), k = exp(-sum((obj.dict - x) .^ 2, 2) / (2 * obj.sigma^2)); end
    end

    function y = evaluate(obj, X)
      y = zeros(size(X, 1), 1);
      for n = 1:size(X, 1)
        y(n) = obj.weights(:)' * values(obj, X(n, :));
      end
    end

    function train(obj, x, d)
      k = values(obj, x);
      correction = obj.step * (d - obj.weights(:)' * k);
      if all(k <= obj.coherence)
        obj.dict = [obj.dict; x];
        obj.weights = [obj.weights; correction];
      else
        obj.weights = obj.weights + correction / (k' * k) * k;
      end
    end
  end
end
