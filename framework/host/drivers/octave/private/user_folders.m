% The folders in which the user's functions are found, in order.
function folders = user_folders()
  folders = strsplit(path(), pathsep());
  driver = fileparts(fileparts(mfilename('fullpath')));
  folders = folders(~strcmp(folders, '.') & ~strncmp(folders, driver, numel(driver)));
  folders = [{pwd()}, folders(~is_installed(folders))];
end
