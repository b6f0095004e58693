% Code without its comments, its strings and its `...`, for finding names in. Its lines keep their
% numbers, but for those that are continued.
function code = bare_code(text)
  text(double(text) > 127) = ' ';  % comments come in any encoding
  text = regexprep(text, '\r\n?', char(10));
  [blocks, between] = regexp(text, '^[ \t]*[%#]\{[ \t]*$.*?^[ \t]*[%#]\}[ \t]*$', 'match', 'split', 'lineanchors');
  pieces = [between; [regexprep(blocks, '[^\n]', ''), {''}]];
  % A quote that follows a value is a transpose.
  code = regexprep([pieces{:}], ['(?<![\w)\]}.''])''[^''\n]*(''''[^''\n]*)*''|"[^"\n]*"|', ...
                                 '\.\.\.[^\n]*\n|[%#][^\n]*'], ' ');
end
