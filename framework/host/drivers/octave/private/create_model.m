% Makes an object. A rehearsal also checks what would be too slow to check in every trial.
function model = create_model(source, given, dimension, seed, is_rehearsal, is_complex)
  settings = given;
  for name = source.dimension_names(:)'
    if ~isfield(given, name{1}), settings.(name{1}) = dimension; end
  end
  for name = source.seed_names(:)'
    if ~isfield(given, name{1}), settings.(name{1}) = seed; end
  end
  object = construct(source, settings, seed);

  model.object = object;
  model.source = source;
  model.settings = settings;
  model.dimension = dimension;
  model.is_rehearsal = is_rehearsal;
  model.is_complex = is_complex;
  model.is_handle = isa(object, 'handle');
  model.has_learned = false;
  model.has_variance = source.has_variance;
  model.count_atoms = atom_counter(source, object);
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
