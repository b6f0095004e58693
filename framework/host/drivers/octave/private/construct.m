% Constructors differ: some take no struct, and some need one with every field.
function object = construct(source, settings, seed)
  try
    generator_states(seed);
    if numel(fieldnames(settings)) == 0
      object = feval(source.name);
    else
      object = feval(source.name, settings);
    end
  catch fault
    for name = source.listed
      if ~isfield(settings, name{1}) && isfield(source.defaults, name{1})
        settings.(name{1}) = source.defaults.(name{1});
      end
    end
    try
      generator_states(seed);
      object = feval(source.name, settings);
    catch second
      % The second try had all that it could be given, so its fault is the real one.
      if isempty(strfind(second.message, 'called with too many inputs')), fault = second; end
      [status, words] = describe_fault(fault);
      if status == 3, rethrow(fault); end
      if isempty(strfind(words, source.file)), words = [source.place, words]; end
      refuse('%s (its constructor is given the parameters as one struct)', words);
    end
  end
end
