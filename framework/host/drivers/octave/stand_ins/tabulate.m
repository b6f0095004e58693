% A row for each value, with its count and its percentage, as MATLAB's toolbox gives them. Octave
% has none of its own, and that of its statistics package loses values that are not whole.
function table = tabulate(values)
  values = values(~isnan(values));
  [levels, ~, level_of] = unique(values(:));
  if all(levels >= 1 & levels == round(levels))
    [levels, level_of] = deal((1:max(levels))', values(:));
  end
  counts = accumarray(level_of(:), 1);
  table = [levels, counts, 100 * counts / numel(values)];
end
