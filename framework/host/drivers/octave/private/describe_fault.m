% Puts an error in one line, with the user's part of the stack. The status is as in interpreter.hpp.
function [status, words] = describe_fault(fault)
  words = strrep(fault.message, [pwd(), filesep()], '');
  words(words < 32) = ' ';
  while ~isempty(strfind(words, '  ')), words = strrep(words, '  ', ' '); end
  words = strtrim(words);

  status = 1;
  hopeless = {'kafbench:unusable', 'Octave:undefined-function', 'Octave:syntax-error', ...
              'Octave:parse-error', 'MATLAB:UndefinedFunction'};
  if any(strcmp(fault.identifier, hopeless)) || strncmp(words, 'parse error', 11) || ...
     (strncmp(words, 'package ', 8) && ~isempty(strfind(words, 'not installed')))
    status = 2;
  end
  if any(strcmp(fault.identifier, {'Octave:out-of-memory', 'Octave:bad-alloc', 'MATLAB:nomem'}))
    status = 3;
  end
  if strncmp(fault.identifier, 'kafbench:', 9), return; end

  driver = fileparts(fileparts(mfilename('fullpath')));
  places = {};
  for frame = fault.stack(:)'
    if isempty(frame.file) || strncmp(frame.file, driver, numel(driver)) || is_installed({frame.file})
      continue;
    end
    [~, name, extension] = fileparts(frame.file);
    place = [name, extension];
    if frame.line > 0, place = sprintf('%s:%d', place, frame.line); end
    place = [place, ', in ', frame.name];
    if numel(places) < 6 && ~any(strcmp(places, place)), places{end + 1} = place; end
  end
  if ~isempty(places)
    words = strjoin([{[places{1}, ': ', words]}, places(2:end)], '; called from ');
  end
end
