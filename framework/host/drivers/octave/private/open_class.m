% Puts a class and what it needs on the path, and finds out all that does not depend on its settings.
function source = open_class(address)
  file = address.where;
  if isfolder(file), refuse('a folder needs a call. Name one of its files, as in lib/klms.m, for a class or for a call to start from'); end
  [folder, name] = fileparts(file);
  while true
    [above, last] = fileparts(folder);
    if isempty(last) || ~any(last(1) == '@+'), break; end
    if last(1) == '+', name = [last(2:end), '.', name]; end
    folder = above;
  end
  warning('off', 'Octave:shadowed-function');
  cd(folder);
  addpath(folder, address.path{:});
  % KAFBOX's own base classes come before ours, which stand in where the user has none.
  if exist(fullfile(folder, 'base'), 'dir'), addpath(fullfile(folder, 'base')); end
  addpath(fullfile(fileparts(fileparts(mfilename('fullpath'))), 'stand_ins'), '-end');
  warning('off', 'Octave:classdef-to-struct');
  warning('off', 'MATLAB:structOnObject');
  warning('off', 'backtrace');

  source = read_source(file, name);
  generator_states(0);
  try
    description = meta.class.fromName(name);
    if isempty(description), feval(name); end  % which says what is wrong
  catch fault
    [~, words] = describe_fault(fault);
    if strncmp(words, 'class not found', 15), words = [words, '; path or $OCTAVE_PATH adds folders']; end
    if ~isempty(strfind(words, source.file)), refuse('%s', words); end
    refuse('%s%s', source.place, words);
  end
  source.properties = names_in(description.PropertyList);
  source.methods = names_in(description.MethodList);
  for needed = {'evaluate', 'train'}
    if ~any(strcmp(source.methods, needed{1})) && ~exist(fullfile(fileparts(file), [needed{1}, '.m']), 'file')
      refuse('%s%s has no method %s; it needs evaluate(obj, X) and train(obj, x, d)', ...
             source.place, name, needed{1});
    end
  end
  source.has_advance = any(strcmp(source.methods, 'advance')) && source.advance_takes_input;
  keep = ismember(source.listed, source.properties);
  source.listed = source.listed(keep);
  source.help = source.help(keep);

  source.declared = struct();
  if any(strcmp(source.methods, 'kafbench')), source.declared = eval([name, '.kafbench()']); end
  source.defaults = struct();
  for given = {{struct()}, {}}
    try
      source.defaults = struct(feval(name, given{1}{:}));
    catch
      % Its constructor needs parameters, so it has no defaults to show.
    end
  end

  % A property called n is more often a counter, which starts with a value.
  has_value = @(field) isfield(source.defaults, field) && ~isempty(source.defaults.(field));
  named = [source.listed, source.fields];
  source.dimension_names = intersect(named, {'dimension', 'n'});
  if any(strcmp(named, 'dimension')) || (has_value('n') && ~any(strcmp(source.fields, 'n')))
    source.dimension_names = setdiff(source.dimension_names, {'n'});
  end
  source.seed_names = intersect(named, {'seed', 'random_state'});
end

function names = names_in(list)
  if ~iscell(list), list = num2cell(list); end
  names = cellfun(@(item) item.Name, list(:)', 'UniformOutput', false);
end
