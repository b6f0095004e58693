% What a file of code is: its `kind` is 'class', 'function' or 'script'. The other fields are as
% starter.cpp gives them, and `code` is from bare_code.
function outline = outline_file(file)
  [~, name] = fileparts(file);
  code = bare_code(fileread(file));
  start = max([1, regexp(code, '\S', 'once')]);
  outline = struct('kind', 'script', 'code', code, 'name', name, ...
                   'place', sprintf('%s.m:%d', name, 1 + sum(code(1:start - 1) == 10)));
  if strncmp(code(start:end), 'classdef', 8), outline.kind = 'class'; end
  signature = regexp(code(start:end), '^function\>([^=(\n]*=)?[^(\n;,]*(\([^)]*\))?', 'match', 'once');
  if isempty(signature), return; end
  outline.kind = 'function';
  outline.signature = strtrim(regexprep(signature, '\s+', ' '));
  words = @(part) regexp(part, '~|[A-Za-z]\w*', 'match');
  outline.outputs = words(signature(9:max([0, find(signature == '=', 1)])));
  names = words(signature(min([find(signature == '(', 1), end + 1]):end));
  outline.arguments = cellfun(@(word) struct('name', strrep(word, '~', 'unused')), ...
                              names(~strcmp(names, 'varargin')), 'UniformOutput', false);
end
