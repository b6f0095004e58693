// How often the targets fall inside the intervals of schedule/intervals.hpp.
#include <algorithm>
#include <schedule/intervals.hpp>

#include "observer.hpp"

namespace kafbench::trial {

namespace {

class CoverageObserver final : public ObserverOf<Coverage> {
 public:
  using ObserverOf::ObserverOf;

  void see(const Batch& batch) override {
    const pipeline::Samples& samples = trial_.samples_at(batch.first);
    const pipeline::Layout& layout = samples.layout();
    schedule::Intervals& intervals =
        intervals_ ? *intervals_
                   : intervals_.emplace(schedule::Intervals::State{wanted_.level}, batch.outputs(),
                                        layout.steps_ahead(), layout.bounds);
    for (std::size_t i = 0; i < batch.predictions.size(); ++i) {
      const std::size_t sample = batch.first + i / batch.outputs();
      const std::size_t row = samples.target_row(sample);
      const schedule::Intervals::Place place{row % layout.series, row / layout.series,
                                             i % batch.outputs()};
      const double prediction = batch.predictions[i].real();
      const double target = batch.targets[i].real();
      keep(samples.is_withheld(sample) ? intervals.judge(place, prediction, target)
                                       : intervals.take(place, prediction, target),
           target, sample, place.output);
    }
  }

  void finish(host::Model& /*model*/) override {
    if (count_ == 0) return;
    result_.outcome.figures.set("interval_coverage", inside_ / count_);
    result_.outcome.figures.set("interval_width", widths_ / count_);
    result_.outcome.figures.set("alarm_rate", alarms_ / count_);
  }

 private:
  void keep(const schedule::Answer& answer, double target, std::size_t sample, std::size_t output) {
    if (keeps_all_) {
      result_.predictions.lower.push_back(answer.lower);
      result_.predictions.upper.push_back(answer.upper);
    }
    if (output < wanted_.outputs && std::ranges::binary_search(wanted_.shown, sample)) {
      result_.curves["excerpt lower"].push_back(answer.lower);
      result_.curves["excerpt upper"].push_back(answer.upper);
    }
    if (sample < trial_.split.first_scored || std::isnan(answer.lower)) return;
    ++count_;
    inside_ += target >= answer.lower && target <= answer.upper ? 1 : 0;
    widths_ += answer.upper - answer.lower;
    alarms_ += answer.is_alarm ? 1 : 0;
  }

  bool keeps_all_ = std::ranges::any_of(trial_.observations, [](const Observation& other) {
    return std::holds_alternative<AllPredictions>(other);
  });
  std::optional<schedule::Intervals> intervals_;
  double count_ = 0;
  double inside_ = 0;
  double widths_ = 0;
  double alarms_ = 0;
};

}  // namespace

std::unique_ptr<Observer> observe(const Coverage& wanted, const Trial& trial, TrialResult& result) {
  return std::make_unique<CoverageObserver>(wanted, trial, result);
}

}  // namespace kafbench::trial
