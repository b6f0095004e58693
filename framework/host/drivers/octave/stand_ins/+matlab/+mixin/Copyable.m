% Octave lacks this class of MATLAB's, from which KAFBOX's derive. They never call its copy.
classdef Copyable < handle
end
