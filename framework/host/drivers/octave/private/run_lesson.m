% Takes the steps of a lesson, each of which predicts, or learns, or does one and then the other. The
% request and its answer are laid out in interpreter.hpp. `fault` is empty unless a step failed.
function [model, answer, fault] = run_lesson(model, numbers)
  wants_variances = numbers(3) ~= 0;
  advances = numbers(5) ~= 0 && model.source.has_advance;
  start = 5 + 4 * numbers(4);
  stretches = reshape(numbers(6:start), 4, []);
  stops = cumsum(stretches(1, :));
  steps = sum(stretches(1, :));
  stretch_of_step = lookup([0, stops], 0:steps - 1);
  predicts = stretches(2, stretch_of_step)' ~= 0;
  learns = stretches(3, stretch_of_step)' ~= 0;
  values = numbers(start + 1:end);
  if model.is_complex, values = from_parts(values); end
  inputs = reshape(values(numbers(2) + 1:end), model.dimension, []).';
  % Row n of each is for step n.
  [asked, taught] = deal(zeros(steps, model.dimension));
  targets = zeros(steps, 1);
  asked(predicts, :) = inputs(end - numbers(1) + 1:end, :);
  taught(learns, :) = inputs(1:numbers(2), :);
  targets(learns) = values(1:numbers(2));

  object = model.object;
  count_atoms = model.count_atoms;
  is_handle = model.is_handle;
  [predictions, variances, atoms] = deal(nan(steps, 1));
  fault = [];
  done = 0;
  n = 1;
  start = cputime();
  try
    % A statement costs microseconds here, so the usual steps have loops with nothing else in them.
    % The first lesson is taken with care, and so is a step that has more to do.
    is_careful = model.is_rehearsal || (wants_variances && model.has_variance) || ~model.has_learned;
    for stretch = [stops; stretches(2, :) + 2 * stretches(3, :); stretches(4, :)]
      stop = stretch(1);
      if is_careful || advances || stretch(2) == 2
        for n = done + 1:stop
          if predicts(n) && wants_variances && model.has_variance
            [predictions(n), variances(n), model.has_variance] = with_variance(model, object, asked(n, :));
          elseif predicts(n)
            predictions(n) = checked_prediction(model, object, asked(n, :));
          end
          if advances && is_handle
            advance(object, asked(n, :));
          elseif advances
            object = advance(object, asked(n, :));
          end
          if learns(n)
            object = checked_training(model, object, taught(n, :), targets(n));
            model.has_learned = true;
          end
        end
        is_careful = model.is_rehearsal || (wants_variances && model.has_variance) || ~model.has_learned;
      elseif stretch(2) == 1
        for n = done + 1:stop
          predictions(n) = evaluate(object, asked(n, :));
        end
      elseif is_handle
        for n = done + 1:stop
          predictions(n) = evaluate(object, asked(n, :));
          train(object, taught(n, :), targets(n));
        end
      else
        for n = done + 1:stop
          predictions(n) = evaluate(object, asked(n, :));
          object = train(object, taught(n, :), targets(n));
        end
      end
      if stretch(3), atoms(stop) = count_atoms(object); end
      done = stop;
    end
    done = numbers(1);
  catch caught
    fault = caught;
    done = max(sum(predicts(1:n)) - 1, 0);
    % If the loop itself failed, the careful call says what was wrong with the answer.
    if predicts(n) && ~isempty(caught.stack) && strcmp(caught.stack(1).name, mfilename())
      try
        checked_prediction(model, object, asked(n, :));
      catch explained
        fault = explained;
      end
    end
  end
  seconds = cputime() - start;

  predictions = predictions(predicts);
  if ~(isreal(predictions) || model.is_complex) || ~isfloat(predictions)
    done = min([done; find(imag(predictions) ~= 0, 1) - 1]) * isfloat(predictions);
    try
      refuse_answer(model, predictions(min(done + 1, end)));
    catch caught
      fault = caught;
    end
  end
  model.object = object;
  if model.is_complex, predictions = to_parts(predictions); end
  answer = [done; seconds; model.has_variance; real(double(predictions(:))); ...
            variances(predicts & wants_variances)(:); atoms(stops)(:)];
end

function refuse_answer(model, value)
  kind = class(value);
  [wanted, advice] = deal('one real number', '');
  if model.is_complex, wanted = 'one number'; end
  if isnumeric(value) && ~isreal(value), kind = ['complex ', kind]; end
  if has_stray_part(model, value)
    advice = [', since it is given real values. For complex ones its static method kafbench() must ', ...
              'return a struct with complex = true, and the data must be complex'];
  end
  refuse('%sfor one row, evaluate must return %s, not a %dx%d %s%s', ...
         model.source.evaluate_place, wanted, size(value, 1), size(value, 2), kind, advice);
end

function is_stray = has_stray_part(model, value)
  is_stray = ~model.is_complex && isfloat(value) && isscalar(value) && abs(imag(value)) > 0;
end

% An error that arose in the call itself, and not in the user's code, is one of form.
function refuse_if_miscalled(fault, place, call)
  if strcmp(fault.identifier, 'Octave:invalid-fun-call') && ~isempty(strfind(fault.message, [strtok(call, '('), ': function called']))
    refuse('%skafbench must call %s, but %s', place, call, fault.message);
  end
  rethrow(fault);
end

% Many estimators have no answer until they have learned something.
function prediction = checked_prediction(model, object, u)
  prediction = 0;
  try
    prediction = evaluate(object, u);
    if ~(isfloat(prediction) && isscalar(prediction) && (isreal(prediction) || ~has_stray_part(model, prediction)))
      refuse_answer(model, prediction);
    end
    prediction = full(double(prediction));
  catch fault
    if model.has_learned || has_stray_part(model, prediction)
      refuse_if_miscalled(fault, model.source.evaluate_place, 'evaluate(obj, X)');
    end
    prediction = 0;
  end
  if ~model.has_learned && isnan(prediction), prediction = 0; end
end

% A class may have a variance only with some settings, as with one kind of kernel.
function [prediction, variance, has_variance] = with_variance(model, object, u)
  has_variance = true;
  is_pair = false;
  try
    [prediction, variance] = evaluate(object, u);
    both = [prediction, variance];
    is_pair = numel(both) == 2 && isa(both, 'double') && model.has_learned;
    if is_pair && isreal(both), return; end
  catch
    % The plain call below shows whether the variance was at fault.
  end
  if is_pair && model.is_complex
    [variance, is_real] = real_part(variance);
    if is_real, return; end
    refuse('%sthe variance from evaluate must be real: it is the mean of abs(d - y)^2', ...
           model.source.evaluate_place);
  end
  prediction = checked_prediction(model, object, u);
  variance = NaN;
  has_variance = ~model.has_learned;
end

% An object that is not a handle is returned by its train.
function object = checked_training(model, object, u, d)
  try
    if model.is_handle
      train(object, u, d);
      return;
    end
    trained = train(object, u, d);
  catch fault
    if ~model.is_handle && ~isempty(strfind(fault.message, 'train: function called with too many outputs'))
      trained = [];
    else
      refuse_if_miscalled(fault, model.source.train_place, 'train(obj, x, d)');
    end
  end
  if ~isa(trained, class(object))
    refuse('%swhat train learns would be lost; derive the class from handle, or return the object', ...
           model.source.train_place);
  end
  object = trained;
end
