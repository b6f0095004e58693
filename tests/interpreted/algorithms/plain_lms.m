% A value class, which needs nothing of KAFBOX's, and is returned by its train.
classdef plain_lms
  properties
    step = 0.05;
  end
  properties
    weights = 0;
  end
  methods
    function y = evaluate(obj, X)
      y = sum(X .* obj.weights, 2);
    end
    function obj = train(obj, x, d)
      obj.weights = obj.weights + obj.step * (d - evaluate(obj, x)) * x;
    end
  end
end
