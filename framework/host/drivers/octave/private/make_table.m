% Calls a dataset's function, and answers as TableFunction::Answer does. Each argument is given the
% value that has its name. The columns are the fields of one struct, or else its named outputs.
function [numbers, facts] = make_table(outline, offered, halves)
  offered.seed = halves(2);
  names = cellfun(@(argument) argument.name, outline.arguments, 'UniformOutput', false);
  % Those at the end may have defaults, by way of nargin.
  is_offered = isfield(offered, names);
  may_omit = ~isempty(regexp(outline.code, '\<(nargin|exist)\>', 'once'));
  facts.taken = names(1:max([0, find(is_offered, 1, 'last'), ~may_omit * numel(names)]));
  for name = facts.taken(~isfield(offered, facts.taken))
    refuse('%s: %s needs "%s", and the dataset gives it %s; set samples or constants', ...
           outline.place, outline.name, name{1}, strjoin(fieldnames(offered)', ', '));
  end
  values = cellfun(@(name) offered.(name), facts.taken, 'UniformOutput', false);
  generator_states(halves(2));
  names = outline.outputs;
  parts = cell(size(names));
  [parts{:}] = feval(outline.name, values{:});
  if numel(parts) == 1 && isstruct(parts{1}) && isscalar(parts{1})
    [names, parts] = deal(fieldnames(parts{1})', struct2cell(parts{1})');
  end
  if isempty(parts), refuse('%s: %s returned no columns', outline.place, outline.name); end

  [facts.names, facts.faults, facts.are_complex, numbers] = deal({}, {}, {}, []);
  for k = 1:numel(parts)
    [part, fault, is_complex] = as_columns(parts{k});
    if isempty(part) || ~ismatrix(part)
      refuse('%s: %s returned "%s" with the size %s, and not a value for each row', ...
             outline.place, outline.name, names{k}, mat2str(size(parts{k})));
    end
    if k > 1 && size(part, 1) ~= size(numbers, 1)
      refuse('%s: %s returned %d rows of "%s" and %d of "%s"', outline.place, outline.name, ...
             size(part, 1), names{k}, size(numbers, 1), names{1});
    end
    own = arrayfun(@(i) sprintf('%s_%d', names{k}, i), 1:size(part, 2), 'UniformOutput', false);
    if isscalar(own), own = names(k); end
    facts.names = [facts.names, own];
    facts.faults = [facts.faults, repmat({fault}, size(own))];
    facts.are_complex = [facts.are_complex, repmat({is_complex}, size(own))];
    if is_complex, part = reshape([real(part); imag(part)], size(part, 1), []); end
    numbers = [numbers, part];
  end
end

% All NaN, if there is a fault. Any step makes a complex array real if its imaginary parts are all 0,
% so is_complex is asked first.
function [part, fault, is_complex] = as_columns(value)
  is_complex = isnumeric(value) && ~isreal(value);
  fault = '';
  if ~isnumeric(value) && ~islogical(value), fault = 'is not numbers'; end
  if ~isempty(fault), value = nan(size(value)); end
  part = full(double(value));
  if isvector(part), part = part(:); end
end
