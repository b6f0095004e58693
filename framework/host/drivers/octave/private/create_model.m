% Makes an object. A rehearsal also checks what would be too slow to check in every trial.
function model = create_model(source, given, dimension, seed, is_rehearsal)
  settings = given;
  for name = source.dimension_names(:)'
    if ~isfield(given, name{1}), settings.(name{1}) = dimension; end
  end
  for name = source.seed_names(:)'
    if ~isfield(given, name{1}), settings.(name{1}) = seed; end
  end
  object = construct(source, settings, seed);
  if is_rehearsal, check_taken(source, object, given); end

  model.object = object;
  model.source = source;
  model.settings = settings;
  model.dimension = dimension;
  model.is_rehearsal = is_rehearsal;
  model.is_handle = isa(object, 'handle');
  model.has_learned = false;
  model.has_variance = source.has_variance;
  model.count_atoms = atom_counter(source, object);
end

% Constructors differ: some take no struct, and some need one with every field.
function object = construct(source, settings, seed)
  try
    generator_states(seed);
    if numel(fieldnames(settings)) == 0
      object = feval(source.name);
    else
      object = feval(source.name, settings);
    end
  catch fault
    for name = source.listed
      if ~isfield(settings, name{1}) && isfield(source.defaults, name{1})
        settings.(name{1}) = source.defaults.(name{1});
      end
    end
    try
      generator_states(seed);
      object = feval(source.name, settings);
    catch
      [status, words] = describe_fault(fault);
      if status == 3, rethrow(fault); end
      if isempty(strfind(words, source.file)), words = [source.place, words]; end
      refuse('%s', words);
    end
  end
end

function check_taken(source, object, given)
  state = struct(object);
  for field = fieldnames(given)'
    name = field{1};
    if isfield(source.defaults, name) && ~any(strcmp(source.fields, name)) && ...
       isequal(state.(name), source.defaults.(name)) && ~isequal(state.(name), given.(name))
      refuse('%sits constructor ignores the parameter %s', source.place, name);
    end
  end
end

% The count is NaN for a class that has no dictionary.
function counter = atom_counter(source, object)
  has = @(name) any(strcmp(source.properties, name));
  if any(strcmp(source.methods, 'atoms'))
    counter = @(object) double(object.atoms());
  elseif ~has('dict')
    counter = @(object) NaN;
  elseif ~any(strcmp(fieldnames(object), 'dict'))
    counter = @hidden_rows;
  elseif has('kernelpars')
    counter = @(object) size(object.dict, 1) * numel(object.kernelpars);
  else
    counter = @(object) size(object.dict, 1);
  end
end

function count = hidden_rows(object)
  state = struct(object);
  count = size(state.dict, 1);
end
