% Raises an error that no trial could get past. It takes what sprintf does.
function refuse(varargin)
  error('kafbench:unusable', '%s', sprintf(varargin{:}));
end
