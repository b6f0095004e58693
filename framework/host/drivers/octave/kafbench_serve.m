% Runs a class in KAFBOX's style, a call or a dataset's function, until kafbench ends this process.
% The protocol is in framework/host/src/interpreted/interpreter.hpp. This folder keeps to the
% language that MATLAB and Octave share, where it can.
function kafbench_serve()
  OPEN = 0; DESCRIBE = 1; FILES = 2; CREATE = 3; DROP = 4; RUN = 5; ATOMS = 6; COUNT = 7;
  OPEN_FUNCTION = 10; TABLE = 11; OPEN_CALL = 12; CALL = 13; OUTLINE = 14;
  models = {};
  active = 0;  % the model that has the global random generators
  while true
    % The pipes are opened for each message, since the class may call fclose('all').
    pipe = fopen('/dev/fd/3', 'r');
    header = fread(pipe, 3, 'double');
    if numel(header) < 3, return; end
    numbers = fread(pipe, header(2), 'double');
    text = '';
    if header(3) > 0, text = char(fread(pipe, [1, header(3)], 'uint8')); end
    fclose(pipe);

    request = header(1);
    status = 0;
    answer = [];
    words = '';
    fault = [];
    try
      if request == CREATE || (request > DROP && request <= COUNT && numbers(1) ~= active)
        if active > 0, models{active}.generators = generator_states(); end
        active = 0;
        if request ~= CREATE
          active = numbers(1);
          generator_states(models{active}.generators);
        end
      end
      switch request
        case RUN
          [models{active}, answer, fault] = run_lesson(models{active}, numbers(2:end));
        case CREATE
          model = create_model(source, eval(text), numbers(1), numbers(2), numbers(3), numbers(4) ~= 0);
          active = find([cellfun('isempty', models), true], 1);
          models{active} = model;
          answer = [active; model.has_variance; source.has_advance];
        case DROP
          models{numbers(1)} = [];
          if active == numbers(1), active = 0; end
          answer = 0;
        case ATOMS
          answer = models{active}.count_atoms(models{active}.object);
        case COUNT
          answer = count_multiplications(source, models{active}, numbers(2:end));
        case OPEN
          source = open_class(read_address(text));
          describe = @describe_class;
        case OPEN_CALL
          source = open_call(read_address(text));
          describe = @describe_call;
        case DESCRIBE
          words = to_json(describe(source, eval(text)));
        case CALL
          answer = run_call(source, numbers, eval(text));
        case OUTLINE
          words = to_json(outline_release(read_address(text)));
        case OPEN_FUNCTION
          source = open_table(read_address(text));
        case TABLE
          [answer, facts] = make_table(source, eval(text), numbers);
          words = to_json(facts);
        case FILES
          words = strjoin(user_folders(), char(0));
      end
    catch caught
      fault = caught;
    end
    if ~isempty(fault), [status, words] = describe_fault(fault); end

    pipe = fopen('/dev/fd/4', 'w');
    fwrite(pipe, [status; numel(answer); numel(words); answer(:)], 'double');
    if ~isempty(words), fwrite(pipe, words, 'uint8'); end
    fclose(pipe);
  end
end
