% The fields of address_of() in dialect.hpp. A path need not be valid text, so this uses no regexp.
function address = read_address(text)
  ends = [0, find(text == 0), numel(text) + 1];
  fields = arrayfun(@(k) text(ends(k) + 1:ends(k + 1) - 1), 1:numel(ends) - 1, 'UniformOutput', false);
  address = struct('where', fields{1}, 'folder', fields{3}, 'call', fields{4}, 'path', {fields(5:end)});
end
