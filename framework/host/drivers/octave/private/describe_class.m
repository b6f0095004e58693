% The answer to a request to describe, as signature.hpp gives it.
function facts = describe_class(source)
  names = [source.listed, setdiff([source.properties, source.fields], source.listed)];
  given_by_us = [source.dimension_names(:); source.seed_names(:)];
  parameters = cell(size(names));
  for k = 1:numel(names)
    name = names{k};
    parameter = struct('name', name, 'shown', 'its own');
    is_listed = k <= numel(source.listed);
    parameter.unlisted = ~(is_listed || any(strcmp(source.fields, name))) || any(strcmp(given_by_us, name));
    if is_listed, parameter.help = source.help{k}; end
    if isfield(source.defaults, name) && ~any(strcmp(given_by_us, name))
      value = source.defaults.(name);
      parameter.default = value;
      if isnumeric(value) && numel(value) <= 1, parameter.shown = mat2str(value); end
      if isempty(value), parameter.shown = '[]'; end
    end
    % MATLAB writes 1.0 as 1, but a kernel's width is known not to be a count.
    if strcmp(name, 'kernelpar'), parameter.integer = false; end
    parameters{k} = parameter;
  end

  products = ver();
  facts.name = source.name;
  facts.place = source.place;
  facts.summary = source.summary;
  facts.citation = source.citation;
  facts.declared = source.declared;
  facts.parameters = parameters;
  facts.runtime = [products(1).Name, ' ', products(1).Version];
  facts.packages = [{products.Name}, {products.Version}, {version('-blas')}];
end
