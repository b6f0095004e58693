% The variables and functions that code from bare_code names, each once and in the order of the text.
function names = names_in(code)
  names = unique([cell(1, 0), regexp(code, '(?<![\w.])[A-Za-z]\w*', 'match')], 'stable');
end
