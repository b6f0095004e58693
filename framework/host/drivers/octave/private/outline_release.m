% The functions of a file or a folder, for a first guess at a call; see starter.cpp.
function outlines = outline_release(address)
  files = {address.where};
  if isfolder(address.where)
    files = {};
    for folder = [{address.where}, folders_below(address.where)]
      files = [files, fullfile(folder{1}, files_of_code(folder{1}))];
    end
  end
  outlines = cellfun(@outline_file, files(1:min(end, 200)), 'UniformOutput', false);
  outlines = outlines(cellfun(@(outline) strcmp(outline.kind, 'function'), outlines));
  outlines = cellfun(@(outline) rmfield(outline, 'code'), outlines, 'UniformOutput', false);
end
