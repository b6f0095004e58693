% The names of a folder's .m files, and those of its folders that could go on the path.
function [files, folders] = files_of_code(folder)
  entries = dir(folder);
  names = {entries.name};
  is_code = cellfun(@(name) numel(name) > 2 && strcmp(name(end - 1:end), '.m') && name(1) ~= '.', names);
  is_open = cellfun(@(name) ~any(name(1) == '.@+') && ~strcmp(name, 'private'), names);
  files = names(is_code & ~[entries.isdir]);
  folders = names(is_open & [entries.isdir]);
end
