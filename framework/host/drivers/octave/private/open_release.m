% Puts published code on the path: its folder, those that the suite lists, and then any below them.
% `names` are those that the call uses. Returns sentences on helpers that could be mistaken.
%
% A release often has a folder for each figure, each with its own copy of some function. So of the
% folders below, those that hold what the call names come first, and the rest after Octave's own.
function cautions = open_release(address, names)
  for id = {'Octave:shadowed-function', 'octave:get_input:invalid_utf8', 'backtrace', ...
            'Octave:function-name-clash', 'Octave:legacy-function', 'Octave:deprecated-function'}
    warning('off', id{1});
  end
  cd(address.folder);
  roots = [{address.folder}, address.path];
  below = cellfun(@folders_below, roots, 'UniformOutput', false);
  below = unique([cell(1, 0), below{:}], 'stable');
  below = below(~ismember(below, roots));
  listed = cellfun(@files_of_code, [roots, below], 'UniformOutput', false);
  holders = @(name) find(cellfun(@(files) any(strcmp(files, [name, '.m'])), listed));
  folders = [roots, below];

  near = 1:numel(roots);
  is_own = @(name) exist(name, 'builtin') || (exist(name, 'file') == 2 && is_installed({which(name)}));
  for name = names
    found = holders(name{1});
    if isempty(found) || any(ismember(found, near)) || is_own(name{1}), continue; end
    if are_different(folders(found), name{1})
      refuse('%s.m is in %s, and the copies differ; name the folder that you mean', name{1}, ...
             strjoin(strrep(folders(found), [address.folder, filesep()], ''), ' and in '));
    end
    near(end + 1) = found(1);
  end
  % A function that is named like one of Octave's, in a folder that nothing uses, must not replace it.
  far = setdiff(1:numel(folders), near);
  far = far(cellfun(@(files) ~any(cellfun(@(file) exist(file(1:end - 2), 'builtin'), files)), listed(far)));
  drivers = fileparts(fileparts(mfilename('fullpath')));
  addpath(folders{near}, fullfile(drivers, 'no_plots'));
  addpath(folders{far}, fullfile(drivers, 'stand_ins'), '-end');

  cautions = {};
  for k = 1:10000
    if k > numel(names), break; end
    found = holders(names{k});
    if isempty(found) || is_own(names{k}), continue; end
    file = which(names{k});
    if isempty(file) || exist(file, 'file') ~= 2, continue; end
    if ~any(ismember(found, near)) && are_different(folders(found), names{k})
      cautions{end + 1} = sprintf('%s.m is in several folders, and the copies differ. %s runs; path chooses another.', ...
                                  names{k}, strrep(file, [address.folder, filesep()], ''));
    end
    names = unique([names, names_in(bare_code(fileread(file)))], 'stable');
  end
  load_toolboxes(names);
end

function differ = are_different(folders, name)
  texts = cellfun(@(folder) fileread([folder, filesep(), name, '.m']), folders, 'UniformOutput', false);
  differ = numel(unique(texts)) > 1;
end
