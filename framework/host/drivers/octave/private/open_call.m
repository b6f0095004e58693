% Reads a call, and puts its code on the path. framework/host/include/host/call.hpp has the idea.
function call = open_call(address)
  call.text = regexprep(address.call, '^\s*\n|\s+$', '');
  call.lines = regexp(call.text, '\r?\n', 'split');
  call.folder = address.folder;
  check_syntax(call.lines);
  code = bare_code(call.text);
  call.names = sort(names_in(code));
  call.cautions = open_release(address, call.names);

  given = {'X', 'x', 'd', 'X_test', 'x_test', 'd_test', 'w_true', 'N', 'L', 'seed'};
  called = {};
  for name = setdiff(call.names, [given, {'y', 'e', 'w'}])
    if exist(name{1}, 'file') ~= 2, continue; end
    file = which(name{1});
    if numel(file) < 2 || ~strcmp(file(end - 1:end), '.m') || ~any(strcmp(user_folders(), fileparts(file)))
      continue;
    end
    outline = outline_file(file);
    called{end + 1} = [outline.name, '.m'];
    if ~strcmp(outline.kind, 'script') || is_assigned(name{1}, code), continue; end
    % A script shares the call's variables, so it may read the data, or set the constants.
    clears = regexp(outline.code, '(^|[\n;,])\s*(clear(\s+-?all)?|clearvars)\s*([\n;,]|$)', 'once');
    if ~isempty(clears) || is_assigned('[Xxd]', outline.code), refuse_script(called{end}); end
    call.names = union(call.names, names_in(outline.code));
  end
  if ~isempty(called) && ~any(ismember(given, call.names)), refuse_script(called{1}); end
end

% From anything but itself, so that `x = x(:)` does not count.
function found = is_assigned(name, code)
  found = ~isempty(regexp(code, ['(?<![\w.])(', name, ')\s*=(?!=)(?![^;\n]*(?<![\w.])[Xxd]\>)'], 'once'));
end

% Octave names no line of text that it evaluates. The one at fault is that without which it parses.
function check_syntax(lines)
  if parses(lines), return; end
  for k = 1:numel(lines)
    if parses(lines([1:k - 1, k + 1:end]))
      refuse('line %d of the call: syntax error, at `%s`', k, strtrim(lines{k}));
    end
  end
  refuse('lines 1 to %d of the call: syntax error', numel(lines));
end

function is_sound = parses(lines)
  is_sound = true;
  try
    eval(sprintf('if false\n%s\nend', strjoin(lines, char(10))));
  catch
    is_sound = false;
  end
end
