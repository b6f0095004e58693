% Each step predicts one input, and only then learns a sample whose target is known. The request and
% its answer are laid out in interpreter.hpp. `fault` is empty unless a step failed.
function [model, answer, fault] = run_lesson(model, numbers)
  count = numbers(1);
  idle = numbers(2);
  offset = numbers(3);
  marks = numbers(6:5 + numbers(5))';
  first_input = 6 + numel(marks) + count - idle;
  inputs = reshape(numbers(first_input:end), model.dimension, [])';
  % Row n of each is for step n.
  asked = inputs(offset + 1:end, :);
  taught = [zeros(idle, model.dimension); inputs(1:count - idle, :)];
  targets = [zeros(idle, 1); numbers(6 + numel(marks):first_input - 1)];

  object = model.object;
  count_atoms = model.count_atoms;
  predictions = nan(count, 1);
  variances = nan(count * numbers(4), 1);
  atoms = nan(count, 1);
  fault = [];
  done = 0;
  n = 1;
  start = cputime();
  try
    % A statement costs microseconds here, so the usual steps have loops with nothing else in them.
    % The first lesson is taken with care, and so is a step that has failed or has more to do.
    is_careful = model.is_rehearsal || (numbers(4) && model.has_variance);
    if idle > 0 && ~is_careful
      try
        for n = 1:idle
          predictions(n) = evaluate(object, asked(n, :));
        end
        done = idle;
      catch
        done = n - 1;
      end
      if ~model.has_learned, predictions(isnan(predictions(1:done))) = 0; end
      if done > 0 && ~isempty(marks), atoms(1:done) = count_atoms(object); end
    end
    while done < count && (is_careful || done < idle || ~model.has_learned)
      n = done + 1;
      if numbers(4) && model.has_variance
        [predictions(n), variances(n), model.has_variance] = with_variance(model, object, asked(n, :));
      else
        predictions(n) = checked_prediction(model, object, asked(n, :));
      end
      if n > idle
        object = checked_training(model, object, taught(n, :), targets(n));
        model.has_learned = true;
      end
      if any(marks == n), atoms(n) = count_atoms(object); end
      done = n;
    end
    is_handle = model.is_handle;
    for stop = [marks(marks > done & marks < count), count]
      if is_handle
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
      atoms(stop) = count_atoms(object);
      done = stop;
    end
  catch caught
    fault = caught;
    done = n - 1;
    % If the loop itself failed, the careful call says what was wrong with the answer.
    if ~isempty(caught.stack) && strcmp(caught.stack(1).name, mfilename())
      try
        checked_prediction(model, object, asked(n, :));
      catch explained
        fault = explained;
      end
    end
  end
  seconds = cputime() - start;

  if ~isreal(predictions) || ~isfloat(predictions)
    done = min([done; find(imag(predictions) ~= 0, 1) - 1]) * isfloat(predictions);
    try
      refuse_answer(model, predictions(min(done + 1, count)));
    catch caught
      fault = caught;
    end
  end
  model.object = object;
  answer = [done; seconds; model.has_variance; real(double(predictions)); variances; atoms(marks)];
end

function refuse_answer(model, value)
  kind = class(value);
  if isnumeric(value) && ~isreal(value), kind = ['complex ', kind]; end
  refuse('%sfor one row, evaluate must return one real number, not a %dx%d %s', ...
         model.source.evaluate_place, size(value, 1), size(value, 2), kind);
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
  try
    prediction = evaluate(object, u);
    if ~(isfloat(prediction) && isscalar(prediction) && isreal(prediction))
      refuse_answer(model, prediction);
    end
    prediction = full(double(prediction));
  catch fault
    if model.has_learned, refuse_if_miscalled(fault, model.source.evaluate_place, 'evaluate(obj, X)'); end
    prediction = 0;
  end
  if ~model.has_learned && isnan(prediction), prediction = 0; end
end

% A class may have a variance only with some settings, as with one kind of kernel.
function [prediction, variance, has_variance] = with_variance(model, object, u)
  has_variance = true;
  try
    [prediction, variance] = evaluate(object, u);
    both = [prediction, variance];
    if numel(both) == 2 && isa(both, 'double') && isreal(both) && model.has_learned, return; end
  catch
    % The plain call below shows whether the variance was at fault.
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
