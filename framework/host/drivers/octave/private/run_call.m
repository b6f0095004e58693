% Runs a call once. The request and its answer are laid out in interpreter.hpp.
function answer = run_call(call, numbers, given)
  outputs = {'y', 'e', 'e2', 'y_test', 'test_mse', 'msd', 'w', 'atoms'};  % as Output in call.hpp
  given = add_signals(given, numbers);
  % In a function it has a workspace of its own, and its errors have lines. It is defined each
  % time, since the user's code may clear all functions.
  eval(sprintf(['function kafbench_set = kafbench_call(%s) kafbench_set = struct();\n%s\n', ...
                'for kafbench_name = {''%s''}, if exist(kafbench_name{1}, ''var''), ', ...
                'kafbench_set.(kafbench_name{1}) = eval(kafbench_name{1}); end, end, end'], ...
               strjoin(fieldnames(given)', ', '), quiet(call), strjoin(outputs, ''', ''')));
  values = struct2cell(given);
  if ~strcmp(pwd(), call.folder), cd(call.folder); end
  clear('-global');
  generator_states(given.seed);
  start = cputime();
  try
    set = kafbench_call(values{:});
  catch fault
    explain(call, fault);
  end
  answer = {[cputime() - start; 0]};

  is_read = isfield(set, outputs);
  is_read(find(is_read(1:3), 1) + 1:3) = false;
  is_read(7) = is_read(7) && numbers(4);
  for k = find(is_read)
    array = as_numbers(outputs{k}, set.(outputs{k}), numbers(5));
    answer{end + 1} = [k - 1; size(array, 1); numel(array); 2 - isreal(array)];
    if ~isreal(array), array = to_parts(array); end
    answer{end + 1} = array(:);
  end
  answer = vertcat(answer{:});
end

% A line without a semicolon would print a whole signal. One inside brackets is left as it is.
function text = quiet(call)
  depth = 0;
  lines = call.lines;
  for k = 1:numel(lines)
    code = strtrim(bare_code(lines{k}));
    depth = depth + sum(ismember(code, '([{')) - sum(ismember(code, ')]}'));
    if depth > 0 || isempty(code) || code(end) == ';' || ~isempty(strfind(lines{k}, '...')), continue; end
    comment = find(ismember(lines{k}, '%#'));
    comment = comment(arrayfun(@(at) strcmp(strtrim(bare_code(lines{k}(1:at - 1))), code), comment));
    lines{k} = [lines{k}(1:min([comment, end + 1]) - 1), ';'];
  end
  text = strjoin(lines, char(10));
end

function given = add_signals(given, numbers)
  is_complex = numbers(5);
  parts = mat2cell(numbers(11:end), numbers(6:10), 1);
  if is_complex, parts = cellfun(@from_parts, parts, 'UniformOutput', false); end
  [given.L, columns, given.seed, given.N] = deal(numbers(1), numbers(2), numbers(3), numel(parts{1}));
  signals.d = parts{1};
  signals.X = reshape(parts{2}, columns, []).';
  signals.x = signals.X(:, 1);
  if ~isempty(parts{3})
    signals.X_test = reshape(parts{3}, columns, []).';
    signals.x_test = signals.X_test(:, 1);
  end
  if ~isempty(parts{4}), signals.d_test = parts{4}; end
  if ~isempty(parts{5}), signals.w_true = parts{5}; end
  if numel(parts{5}) > given.L, signals.w_true = reshape(parts{5}, given.L, []).'; end
  % Octave has made those real whose imaginary parts are all 0.
  for name = fieldnames(signals)'
    given.(name{1}) = signals.(name{1});
    if is_complex, given.(name{1}) = complex(signals.(name{1})); end
  end
end

function array = as_numbers(name, value, is_complex)
  if ~isnumeric(value) && ~islogical(value)
    refuse('the call sets %s to a %s, and not to numbers', name, class(value));
  end
  why_real = struct('e2', 'a square must be real; that of a complex error is abs(e) .^ 2', ...
                    'test_mse', 'a mean square must be real; take mean(abs(e) .^ 2)', ...
                    'msd', 'a squared distance must be real; take sum(abs(w - w_true) .^ 2)', ...
                    'atoms', 'it is a count');
  if ~is_complex, why_real.(name) = 'its data are real'; end
  if ~isreal(value) && isfield(why_real, name)
    [value, is_real] = real_part(value);
    if ~is_real, refuse('the call sets %s to complex numbers, but %s', name, why_real.(name)); end
  end
  array = squeeze(full(double(value)));
end

% Raises the fault again, with the line of the call.
function explain(call, fault)
  [status, words] = describe_fault(fault);
  frame = fault.stack(strcmp({fault.stack.name}, 'kafbench_call'));
  if status == 3 || isempty(frame), rethrow(fault); end
  line = min(max(frame(1).line - 1, 1), numel(call.lines));
  place = sprintf('line %d of the call', line);
  if isempty(regexp(words, '^\w+\.m(:\d+)?, in |^parse error near line \d+ of file', 'once'))
    words = sprintf('%s: %s, at `%s`', place, regexprep(words, ' near line \d+, column \d+', ''), ...
                    strtrim(call.lines{line}));
  else
    words = [words, '; called from ', place];
  end
  package = regexp(words, 'belongs to the (\w+) package', 'tokens', 'once');
  if ~isempty(package)
    words = regexprep(words, ' The ''\w+'' function belongs.*functionality\.', '');
    words = sprintf('%s; it is in Octave''s %s package, which Debian calls octave-%s', words, package{1}, package{1});
  elseif strcmp(fault.identifier, 'Octave:undefined-function')
    words = [words, '; a parameter goes in params, and a further folder in path'];
  end
  if status == 2 || strcmp(fault.identifier, 'Octave:invalid-fun-call'), refuse('%s', words); end
  error('kafbench:described', '%s', words);
end
