% Lets a class that derives from KAFBOX's base_estimator load without KAFBOX.
classdef base_estimator < handle
end
