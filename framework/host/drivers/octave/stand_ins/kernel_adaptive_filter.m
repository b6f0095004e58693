% Lets a class that derives from KAFBOX's kernel_adaptive_filter load without KAFBOX.
classdef kernel_adaptive_filter < base_estimator
end
