% What only the text of a class tells: which properties are parameters, and what its comments say.
function source = read_source(file, name)
  text = fileread(file);
  try
    regexp(text, 'classdef', 'once');
  catch
    text(double(text) > 127) = '?';  % it is not UTF-8
  end
  text = regexprep(text, '\r\n?', char(10));
  [blocks, between] = regexp(text, '^[ \t]*[%#]\{[ \t]*$.*?^[ \t]*[%#]\}[ \t]*$', 'match', 'split', 'lineanchors');
  blocks = regexprep(regexprep(blocks, '[%#][{}]', ''), '^([^\n])', '%$1', 'lineanchors');
  pieces = [between; [blocks, {''}]];
  lines = regexp([pieces{:}], '\n', 'split');
  % A string may hold a comment's mark. Its quote, unlike a transpose, follows no value.
  bare = regexprep(lines, '^([^%#'']*[=,(\[{ ])''[^'']*''', '$1[]');
  code = strtrim(regexprep(bare, '[%#].*', ''));
  comments = strtrim(regexprep(bare, '^[^%#]*[%#]*', ''));
  find_line = @(pattern) find(~cellfun('isempty', regexp(code, pattern, 'once')));

  [~, stem] = fileparts(file);
  source.file = [stem, '.m'];
  source.name = name;
  start = find_line('\<classdef\>');
  if isempty(start)
    if strcmp(outline_file(file).kind, 'script'), refuse_script([source.file, ' holds no classdef or function. It']); end
    refuse('%s holds no classdef with the methods evaluate and train, so it needs a call', source.file);
  end
  place = @(found) sprintf('%s:%d: ', source.file, max([start(1), found(1:min(end, 1))]));
  source.place = place([]);
  source.evaluate_place = place(find_line('^function\>.*\<evaluate\>'));
  source.train_place = place(find_line('^function\>.*\<train\>'));
  % A class may have an advance(obj) of its own, that means something else.
  source.advance_takes_input = isempty(find_line('^function\>.*\<advance\s*\(\s*\w+\s*(\)|(,\s*\w+\s*){2})'));
  evaluate_file = fullfile(fileparts(file), 'evaluate.m');
  signatures = code(find_line('^function\>.*\<evaluate\>'));
  if isempty(signatures) && ~isempty(strfind(file, ['@', stem])) && exist(evaluate_file, 'file')
    signatures = regexp(fileread(evaluate_file), 'function[^\n]*', 'match');
  end
  source.has_variance = any(~cellfun('isempty', regexp(signatures, ...
    '^function\s*\[\s*\w+[\s,]+\w*([vV]ar(?!argout)|s2|sigma2)\w*.*\]\s*=\s*evaluate\>', 'once')));

  % The opening comment has a title, and often a citation as its next paragraph.
  opening = 1:start(1) + find([~cellfun('isempty', code(start(1) + 1:end)), true], 1) - 1;
  paragraphs = regexp(strtrim(strjoin(comments(opening), char(10))), '\n\n+', 'split');
  paragraphs = strrep([paragraphs, {''}], char(10), ' ');
  source.summary = paragraphs{1};
  source.citation = '';
  if ~isempty(regexp(paragraphs{2}, '".+".*(19|20)\d\d', 'once')), source.citation = paragraphs{2}; end

  source.listed = {};
  source.help = {};
  blocks = find_line('^properties\>(?!.*\<Constant\>)');
  if ~isempty(blocks) && isempty(regexp(comments{blocks(1)}, '^(state|variables)\>', 'once'))
    for k = blocks(1) + 1:numel(code)
      if ~isempty(regexp(code{k}, '^end(properties)?\>', 'once')), break; end
      for found = regexp(code{k}, '(?:^|[;,])\s*([A-Za-z]\w*)', 'tokens')
        source.listed{end + 1} = found{1}{1};
        source.help{end + 1} = comments{k};
      end
    end
  end

  % The fields that its constructor reads, whether they are properties or not.
  source.fields = {};
  argument = regexp(strjoin(code, char(10)), ['function[^\n]*=\s*', stem, '\s*\(\s*(\w+)'], 'tokens', 'once');
  if ~isempty(argument)
    found = regexp(strjoin(code, char(10)), ['(?<![\w.])', argument{1}, '\.([A-Za-z]\w*)'], 'tokens');
    source.fields = unique([cell(1, 0), found{:}]);
  end

  for parent = regexp(regexprep(code{start(1)}, '^[^<]*', ''), '[\w.]+', 'match')
    folders = user_folders();
    places = [fullfile(folders, [parent{1}, '.m']), fullfile(folders, ['@', parent{1}], [parent{1}, '.m'])];
    places = places(cellfun(@(place) exist(place, 'file') > 0, places));
    if isempty(places) || strcmp(places{1}, file), continue; end
    inherited = read_source(places{1}, parent{1});
    is_new = ~ismember(inherited.listed, source.listed);
    source.listed = [source.listed, inherited.listed(is_new)];
    source.help = [source.help, inherited.help(is_new)];
    source.fields = unique([source.fields, inherited.fields]);
    if isempty(signatures), source.has_variance = source.has_variance || inherited.has_variance; end
  end
end
