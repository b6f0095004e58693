% Kernel LMS, with an atom for each sample
%
% A. Author, "A class in the style of KAFBOX", Tests 1(1), 2026
classdef growing < kernel_adaptive_filter
  properties (SetAccess = private)
    step = 0.5;  % how much of the error a new atom takes
    kerneltype = 'gauss';
    kernelpar = 1;
  end

  properties (SetAccess = private)
    dict = [];
    weights = [];
  end

  methods
    % As in KAFBOX, a name that it does not know is passed over.
    function obj = growing(settings)
      if nargin == 0, return; end
      names = intersect(fieldnames(settings), {'step', 'kerneltype', 'kernelpar'});
      for k = 1:numel(names)
        obj.(names{k}) = settings.(names{k});
      end
    end

    function y = evaluate(obj, X)
      y = zeros(size(X, 1), 1);
      if ~isempty(obj.dict)
        y = kernel(X, obj.dict, obj.kerneltype, obj.kernelpar) * obj.weights;
      end
    end

    function train(obj, x, d)
      obj.weights(end + 1, 1) = obj.step * (d - evaluate(obj, x));
      obj.dict(end + 1, :) = x;
    end
  end
end
