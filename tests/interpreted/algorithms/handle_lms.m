classdef handle_lms < handle
  properties
    weights = 0;
  end
  methods
    function y = evaluate(obj, X)
      y = sum(X .* obj.weights, 2);
    end
    function train(obj, x, d)
      obj.weights = obj.weights + 0.05 * (d - sum(x .* obj.weights)) * x;
    end
  end
end
