% A function that makes a dataset, as outline_file has it.
function outline = open_table(address)
  outline = outline_file(address.where);
  if ~strcmp(outline.kind, 'function') || isempty(outline.outputs)
    refuse(['%s: it must be a function that returns its columns; start it with a line such as ', ...
            'function [x, d] = %s(samples)'], outline.place, outline.name);
  end
  open_release(address, {outline.name});
end
