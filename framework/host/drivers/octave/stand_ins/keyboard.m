% The real one would wait for ever, since a trial has no terminal.
function keyboard(varargin)
  error('keyboard cannot be used in a trial; print with disp');
end
