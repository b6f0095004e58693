% Whether each path belongs to the interpreter or to one of its packages.
function found = is_installed(paths)
  found = false(size(paths));
  for part = {'/share/octave/', '/lib/octave/', '-gnu/octave/', '/lib64/octave/', '/toolbox/matlab/'}
    found = found | ~cellfun('isempty', strfind(paths, part{1}));
  end
end
