% The answer to a request to describe, as signature.hpp gives it.
function facts = describe_class(source, mentioned)
  names = [source.listed, setdiff([source.properties, source.fields], source.listed)];
  given_by_us = [source.dimension_names(:); source.seed_names(:)];
  parameters = cell(size(names));
  for k = 1:numel(names)
    name = names{k};
    parameter = struct('name', name, 'shown', 'its own');
    is_listed = k <= numel(source.listed);
    parameter.unlisted = ~(is_listed || any(strcmp(source.fields, name))) || any(strcmp(given_by_us, name));
    if is_listed, parameter.help = source.help{k}; end
    if isfield(source.defaults, name)
      value = source.defaults.(name);
      parameter.default = value;
      if isnumeric(value) && numel(value) <= 1, parameter.shown = mat2str(value); end
      if isempty(value), parameter.shown = '[]'; end
    end
    parameter.gets_dimension = any(strcmp(source.dimension_names, name));
    if isfield(mentioned, name) && is_ignored(source, name, struct2cell(mentioned.(name)))
      refuse('%sits constructor ignores the parameter %s', source.place, name);
    end
    % MATLAB writes 1.0 as 1, but a kernel's width is known not to be a count.
    if strcmp(name, 'kernelpar'), parameter.integer = false; end
    parameters{k} = parameter;
  end

  facts = describe_interpreter();
  facts.name = source.name;
  facts.place = source.place;
  facts.summary = source.summary;
  facts.citation = source.citation;
  facts.declared = source.declared;
  facts.parameters = parameters;
end

% Whether a property keeps its default, whichever of these other values the constructor is given.
function ignored = is_ignored(source, name, values)
  ignored = false;
  if ~isfield(source.defaults, name) || any(strcmp(source.fields, name)), return; end
  for value = values(1:min(end, 4))'
    if isequal(value{1}, source.defaults.(name)), continue; end
    try
      state = struct(construct(source, struct(name, value), 0));
      ignored = isequal(state.(name), source.defaults.(name));
    catch
      ignored = false;
    end
    if ~ignored, return; end
  end
end
