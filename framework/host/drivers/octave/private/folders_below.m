% The folders below this one that hold code, the nearest first. The search is bounded, since a file
% may lie in its user's home.
function found = folders_below(root)
  found = {};
  waiting = {root};
  for k = 1:300
    if k > numel(waiting), break; end
    [files, folders] = files_of_code(waiting{k});
    if k > 1 && ~isempty(files), found{end + 1} = waiting{k}; end
    waiting = [waiting, cellfun(@(name) [waiting{k}, filesep(), name], folders, 'UniformOutput', false)];
  end
end
