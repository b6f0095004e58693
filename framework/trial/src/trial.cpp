#include <cmath>
#include <host/divergence.hpp>
#include <schedule/shape.hpp>
#include <trial/machine.hpp>

#include "calls/playback.hpp"
#include "leads.hpp"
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
        course_(*trial.samples, trial.samples_at(trial.split.first_scored), trial.split, *model_),
        outputs_(trial.samples->pipeline().outputs()),
        // A centred target is judged as the algorithm has it, or its offset would hide a blow-up.
        centers_(layout_.is_differenced() ? std::vector<double>(outputs_.size())
                                          : trial.samples->pipeline().centers()),
        scales_(output_scales(trial)),
        guards_(scales_.size()) {
    for (const auto& observer : observers) {
      const Observer::Wishes own = observer->wishes();
      if (!own.marks.empty()) wishes_.marks = own.marks;
      wishes_.variances = wishes_.variances || own.variances;
    }
  }

  /// Returns how many predictions were held by the limits of a free run.
  std::size_t run() {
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
    return limited_;
  }

 private:
  // The transforms may rest on any of the known targets, and so may the first prediction.
  void show_guard_the_start() {
    const pipeline::Samples& samples = *trial_.samples;
    const std::size_t count =
        std::min(std::max(samples.known(), host::DivergenceGuard::fewest_targets), samples.size());
    for (std::size_t k = 0; k < outputs_.size(); ++k) {
      for (std::size_t n = 0; n < count; ++n)
        guard_of(k).see(samples.table()->at(outputs_[k].lane, samples.target_row(n)) - centers_[k]);
    }
  }

  void run_until(const Course::Point& point) {
    while (course_.point() < point) run_part(course_.next(point));
  }

  void run_part(const Course::Part& part) {
    const std::size_t count = part.offsets.size() / outputs_.size();
    // What a plugin fails to write must not pass for a prediction.
    predictions_.assign(part.offsets.size(), no_value);
    const bool with_variances =
        wishes_.variances && part.first >= trial_.split.first_scored && model_->has_variance();
    variances_.assign(with_variances ? predictions_.size() : 0, no_value);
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
    const std::size_t width = outputs_.size();
    const std::size_t sound_numbers = count_sound(part, truths, count);
    const std::size_t sound = sound_numbers / width;
    const std::size_t shown = std::min(sound + 1, count) * width;
    const auto gather = [&](std::span<const double> numbers, std::vector<Complex>& values) {
      gather_values(*trial_.samples, numbers.first(std::min(shown, numbers.size())), values);
      return std::span<const Complex>(values);
    };
    Batch batch{.first = part.first,
                .targets = gather(part.observed, shown_.targets),
                .truths = layout_.has_truth() ? gather(truths, shown_.truths) : shown_.targets,
                .predictions = gather(predictions_, shown_.predictions),
                .variances = gather(variances_, shown_.variances),
                .scales = scales_,
                .marks = {marks_.begin(), std::ranges::upper_bound(marks_, sound)},
                .atoms = atoms_};
    find_squares({part.first, batch.truths, batch.predictions, scales_}, shown_.squares);
    batch.squares = shown_.squares;
    for (const auto& observer : observers_) observer->see(batch);
    if (sound == count) return;
    const std::size_t k = sound_numbers % width;
    throw Stop{Status::diverged, part.first + sound,
               guard_of(k).describe(predictions_[sound_numbers] - centers_[k])};
  }

  // Counts their numbers up to the first that is not. It also brings them into the targets' units.
  std::size_t count_sound(const Course::Part& part, std::span<const double> truths,
                          std::size_t count) {
    const std::size_t width = outputs_.size();
    for (std::size_t i = 0; i < count * width; ++i)
      predictions_[i] = predictions_[i] * part.factors[i] + part.offsets[i];
    hold_in_bounds(part, count);
    limited_ += course_.feed_back(part, std::span(predictions_).first(count * width));
    for (std::size_t i = 0; i < variances_.size(); ++i)
      variances_[i] *= part.factors[i] * part.factors[i];
    for (std::size_t k = 0; k < width; ++k) {
      for (std::size_t i = k; i < part.lesson.passings.size(); i += width)
        guard_of(k).see(part.lesson.passings[i].target);
    }
    for (std::size_t n = 0; n < count; ++n) {
      for (std::size_t k = 0, i = n * width; k < width; ++k, ++i) {
        guard_of(k).see(part.observed[i] - centers_[k]);
        guard_of(k).see(part.offsets[i] -
                        centers_[k]);  // a difference starts from an earlier target
      }
      for (std::size_t k = 0, i = n * width; k < width; ++k, ++i) {
        if (!is_sound(part.first + n, k, truths[i], predictions_[i])) return i;
      }
    }
    return count * width;
  }

  // One that has blown up is left for its guard to see.
  void hold_in_bounds(const Course::Part& part, std::size_t count) {
    const std::size_t width = outputs_.size();
    for (std::size_t i = 0; !layout_.bounds.is_open() && i < count * width; ++i) {
      host::DivergenceGuard guard = guard_of(i % width);
      guard.see(part.offsets[i] - centers_[i % width]);
      if (guard.admits(predictions_[i] - centers_[i % width]))
        predictions_[i] = layout_.bounds.hold(predictions_[i]);
    }
  }

  bool is_sound(std::size_t sample, std::size_t output, double truth, double& prediction) {
    if (std::isnan(prediction) && model_->abstains_from(sample)) return true;
    if (trial_.is_draw && trial_.samples_at(sample).is_withheld(sample)) prediction = truth;
    const double square = (truth - prediction) * (truth - prediction);
    squares_ += sample >= trial_.split.first_scored ? square : 0;
    return std::isfinite(square + squares_) &&
           guard_of(output).admits(prediction - centers_[output]);
  }

  // Each target has its own unit, which the parts of a complex one share.
  host::DivergenceGuard& guard_of(std::size_t output) { return guards_[outputs_[output].target]; }

  const Trial& trial_;
  const pipeline::Layout& layout_;
  const Observers& observers_;
  std::unique_ptr<host::Model> model_;
  Course course_;
  const std::vector<pipeline::Output>& outputs_;
  std::vector<double> centers_;
  std::vector<double> scales_;
  Observer::Wishes wishes_;  // with the marks that are yet to come

  std::vector<double> predictions_;
  std::vector<double> variances_;
  std::vector<std::size_t> marks_;
  std::vector<double> atoms_;
  struct {
    std::vector<Complex> targets, truths, predictions, variances;
    std::vector<double> squares;
  } shown_;
  std::vector<host::DivergenceGuard> guards_;
  std::size_t limited_ = 0;
  double squares_ = 0;  // a sum that overflows is no score
};

class Herald final : public Observer {
 public:
  explicit Herald(const OnProgress& on_progress) : on_progress_(on_progress) {}
  void see(const Batch& batch) override { on_progress_(batch.first + batch.size()); }

 private:
  const OnProgress& on_progress_;
};

template <class Maker>
TrialResult run_model(const Trial& trial, const Maker& make_model,
                      const OnProgress& on_progress = {}) {
  TrialResult result{.processor = processor_name()};
  try {
    Observers observers = make_observers(trial, result);
    if (on_progress) observers.push_back(std::make_unique<Herald>(on_progress));
    if (const std::size_t limited = Runner(trial, observers, make_model()).run(); limited > 0)
      result.outcome.figures.set(
          "limited", static_cast<double>(limited) / static_cast<double>(result.outcome.scored));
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
  return make(schedule::shape_of(samples->layout()));
}

TrialResult failed_job(const Trial& trial, std::string cause) {
  TrialResult result{{.status = Status::failed, .cause = std::move(cause)}, processor_name()};
  make_observers(trial, result);
  return result;
}

TrialResult run_job(const Trial& trial, const OnProgress& on_progress) {
  if (trial.plugin->call() != nullptr) return run_call(trial);
  if (!trial.samples->leads().empty()) return run_leads(trial, on_progress);
  return run_model(
      trial, [&] { return trial.make_model(); }, on_progress);
}

}  // namespace kafbench::trial
