% Lets a class that derives from KAFBOX's linear_filter load without KAFBOX.
classdef linear_filter < base_estimator
end
