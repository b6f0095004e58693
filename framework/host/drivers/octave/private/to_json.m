% A value as JSON, with every digit. What JSON cannot hold becomes null.
function json = to_json(value)
  if ischar(value) && size(value, 1) <= 1
    json = strrep(strrep(value, '\', '\\'), '"', '\"');
    json(double(json) < 32) = ' ';
    json = ['"', json, '"'];
  elseif isstruct(value) && isscalar(value)
    items = cellfun(@(name) [to_json(name), ':', to_json(value.(name))], fieldnames(value)', ...
                    'UniformOutput', false);
    json = ['{', strjoin(items, ','), '}'];
  elseif iscell(value)
    json = ['[', strjoin(cellfun(@to_json, value(:)', 'UniformOutput', false), ','), ']'];
  elseif islogical(value) && isscalar(value)
    json = mat2str(value);
  elseif ~isnumeric(value) || ~isreal(value) || ~all(isfinite(value(:))) || ~isvector(value)
    json = 'null';
  elseif isscalar(value)
    json = sprintf('%.17g', value);
  else
    json = to_json(num2cell(value));
  end
end
