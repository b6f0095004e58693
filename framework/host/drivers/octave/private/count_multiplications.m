% The declared formula, for a dictionary of each of these sizes.
function counts = count_multiplications(source, model, sizes)
  formula = source.declared.multiplications;
  if model.is_complex && isfield(source.declared, 'complex_multiplications')
    formula = source.declared.complex_multiplications;
  end
  try
    state = struct(model.object);
    names = setdiff(intersect(regexp(formula, '[A-Za-z]\w*', 'match'), source.properties), {'L', 'r'});
    values = cellfun(@(name) state.(name), names, 'UniformOutput', false);
    count = str2func(['@(', strjoin([{'L', 'r'}, names(:)'], ', '), ') ', ...
                      regexprep(formula, '\.?([*/^])', '.$1')]);
    counts = zeros(size(sizes)) + count(model.dimension, sizes, values{:});
    assert(isreal(counts) && numel(counts) == numel(sizes), 'it is not one number');
  catch fault
    refuse(['%sits multiplications, "%s", cannot be worked out (%s); write them in L, r and ', ...
            'its parameters, as in (L + 2) * r'], source.place, formula, strtok(fault.message, char(10)));
  end
end
