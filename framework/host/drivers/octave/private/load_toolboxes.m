% MATLAB finds a toolbox's functions unasked, but Octave wants its package loaded first. This loads
% each installed package that has one of these names. It goes last on the path, so that it replaces
% nothing of the user's or of Octave's.
function load_toolboxes(names)
  for package = pkg('list')
    if package{1}.loaded, continue; end
    provided = cellfun(@files_of_code, [{package{1}.dir}, folders_below(package{1}.dir)], 'UniformOutput', false);
    wanted = names(ismember(strcat(names, '.m'), [provided{:}]));
    if all(cellfun(@(name) exist(name, 'file') || exist(name, 'builtin'), wanted)), continue; end
    before = strsplit(path(), pathsep());
    pkg('load', package{1}.name);
    added = setdiff(strsplit(path(), pathsep()), before, 'stable');
    addpath(added{:}, '-end');
  end
end
