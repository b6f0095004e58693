#include <cmath>
#include <host/divergence.hpp>
#include <trial/machine.hpp>

#include "calls/playback.hpp"
#include "observer.hpp"

namespace kafbench::trial {
namespace {

using datasets::no_value;
using results::Status;
using schedule::Course;
using Observers = std::vector<std::unique_ptr<Observer>>;

Observers make_observers(const Trial& trial, TrialResult& result) {
  Observers observers;
  observers.push_back(observe_outcome(trial, result));
  for (const Observation& observation : trial.observations)
    observers.push_back(std::visit(
        [&](const auto& wanted) { return observe(wanted, trial, result); }, observation));
  return observers;
}

// Gives a model the lessons of its course, and the observers its predictions.
class Runner {
 public:
  Runner(const Trial& trial, const Observers& observers, std::unique_ptr<host::Model> model)
      : trial_(trial),
        layout_(trial.samples->layout()),
        observers_(observers),
        model_(std::move(model)),
        course_(*trial.samples, trial.samples_at(trial.split.first_scored), trial.split,
                model_->follows_rows()),
        // A centred target is judged as the algorithm has it, or its offset would hide a blow-up.
        center_(layout_.is_differenced() ? 0 : trial.samples->center()) {
    for (const auto& observer : observers) {
      const Observer::Wishes own = observer->wishes();
      if (!own.marks.empty()) wishes_.marks = own.marks;
      wishes_.variances = wishes_.variances || own.variances;
    }
  }

  void run() {
    show_guard_the_start();
    std::multimap<Course::Point, std::pair<Observer*, std::size_t>> pauses;
    for (const auto& observer : observers_) {
      std::size_t index = 0;
      for (const Course::Point& point : observer->pauses(course_, *model_))
        pauses.emplace(point, std::pair(observer.get(), index++));
    }
    for (const auto& [point, pause] : pauses) {
      run_until(point);
      pause.first->look(*model_, pause.second);
    }
    run_until(course_.before(trial_.split.samples));
    for (const auto& observer : observers_) observer->finish(*model_);
  }

 private:
  // The transforms may rest on any of the known targets, and so may the first prediction.
  void show_guard_the_start() {
    const pipeline::Samples& samples = *trial_.samples;
    const std::vector<double>& targets = samples.table()->columns[layout_.target].values;
    const std::size_t count =
        std::min(std::max(samples.known(), host::DivergenceGuard::fewest_targets), samples.size());
    for (std::size_t n = 0; n < count; ++n) guard_.see(targets[samples.target_row(n)] - center_);
  }

  void run_until(const Course::Point& point) {
    while (course_.point() < point) run_part(course_.next(point));
  }

  void run_part(const Course::Part& part) {
    const std::size_t count = part.offsets.size();
    // What a plugin fails to write must not pass for a prediction.
    predictions_.assign(count, no_value);
    const bool with_variances =
        wishes_.variances && part.first >= trial_.split.first_scored && model_->has_variance();
    variances_.assign(with_variances ? count : 0, no_value);
    marks_.clear();
    for (auto& left = wishes_.marks; !left.empty() && left[0] <= part.first + count;
         left = left.subspan(1))
      marks_.push_back(left[0] - part.first);
    atoms_.assign(marks_.size(), no_value);

    host::Lesson lesson = part.lesson;
    std::tie(lesson.predictions, lesson.variances, lesson.marks, lesson.atoms) =
        std::tie(predictions_, variances_, marks_, atoms_);
    try {
      model_->learn(lesson);
    } catch (const host::ModelLost&) {
      throw;
    } catch (const host::ModelError& error) {
      record(part, std::min(error.sample(), count));
      throw Stop{Status::failed, part.first + std::min(error.sample(), count), error.what()};
    }
    if (!model_->has_variance()) variances_.clear();
    record(part, count);
  }

  // The first so many predictions of a part, up to and including any that has diverged.
  void record(const Course::Part& part, std::size_t count) {
    const std::span truths = trial_.ignores_truth ? part.observed : part.truths;
    const std::size_t sound = count_sound(part, truths, count);
    const std::size_t shown = std::min(sound + 1, count);
    const Batch batch{part.first,
                      part.observed.first(shown),
                      truths.first(shown),
                      std::span(predictions_).first(shown),
                      std::span(variances_).first(std::min(shown, variances_.size())),
                      {marks_.begin(), std::ranges::upper_bound(marks_, sound)},
                      atoms_};
    for (const auto& observer : observers_) observer->see(batch);
    if (sound < count)
      throw Stop{Status::diverged, part.first + sound,
                 guard_.describe(predictions_[sound] - center_)};
  }

  // It also brings them into the target's units.
  std::size_t count_sound(const Course::Part& part, std::span<const double> truths,
                          std::size_t count) {
    for (const host::Passing& row : part.lesson.passings) guard_.see(row.target);
    const bool is_scored = part.first >= trial_.split.first_scored;
    for (std::size_t i = 0; i < count; ++i) {
      double& prediction = predictions_[i];
      prediction = prediction * part.factors[i] + part.offsets[i];
      if (i < variances_.size()) variances_[i] *= part.factors[i] * part.factors[i];
      const bool abstains = std::isnan(prediction) && model_->abstains_from(part.first + i);
      if (!abstains && trial_.is_draw && trial_.samples_at(part.first).is_withheld(part.first + i))
        prediction = truths[i];
      guard_.see(part.observed[i] - center_);
      guard_.see(part.offsets[i] - center_);  // a difference starts from an earlier target
      if (abstains) continue;
      const double square = (truths[i] - prediction) * (truths[i] - prediction);
      squares_ += is_scored ? square : 0;
      if (!std::isfinite(square + squares_) || !guard_.admits(prediction - center_)) return i;
    }
    return count;
  }

  const Trial& trial_;
  const pipeline::Layout& layout_;
  const Observers& observers_;
  std::unique_ptr<host::Model> model_;
  Course course_;
  double center_;
  Observer::Wishes wishes_;  // with the marks that are yet to come

  std::vector<double> predictions_;
  std::vector<double> variances_;
  std::vector<std::size_t> marks_;
  std::vector<double> atoms_;
  host::DivergenceGuard guard_;
  double squares_ = 0;  // a sum that overflows is no score
};

template <class Maker>
TrialResult run_model(const Trial& trial, const Maker& make_model) {
  TrialResult result{.processor = processor_name()};
  try {
    const Observers observers = make_observers(trial, result);
    Runner(trial, observers, make_model()).run();
  } catch (const Stop& stop) {
    result.outcome = {.status = stop.status, .cause = stop.cause, .stopped_at = stop.sample};
  } catch (const host::ModelError& error) {
    result.outcome = {.status = Status::failed, .cause = error.what()};
  }
  result.outcome.instruction_set = trial.plugin->instruction_set();
  return result;
}

TrialResult run_call(const Trial& trial) try {
  const Playback playback(trial);
  TrialResult result = run_model(playback.trial(), [&] { return playback.make_model(); });
  playback.complete(result);
  return result;
} catch (const host::ModelError& error) {
  return failed_job(trial, error.what());
}

}  // namespace

std::unique_ptr<host::Model> Trial::make_model() const {
  const pipeline::Layout& layout = samples->layout();
  return make({layout.dimension(), layout.steps_ahead(), layout.series});
}

TrialResult failed_job(const Trial& trial, std::string cause) {
  TrialResult result{{.status = Status::failed, .cause = std::move(cause)}, processor_name()};
  make_observers(trial, result);
  return result;
}

TrialResult run_job(const Trial& trial) {
  if (trial.plugin->call() != nullptr) return run_call(trial);
  return run_model(trial, [&] { return trial.make_model(); });
}

}  // namespace kafbench::trial
