% The answer to a request to describe, as signature.hpp gives it.
function facts = describe_call(call, mentioned)
  facts = describe_interpreter();
  facts.name = 'a call of published code';
  facts.declared = struct();
  facts.names = call.names;
  facts.cautions = call.cautions;
  facts.parameters = {};
  for name = fieldnames(mentioned)'
    if iskeyword(name{1}), refuse('%s is a word of MATLAB''s, so no parameter can have it', name{1}); end
    facts.parameters{end + 1} = struct('name', name{1});
  end
end
