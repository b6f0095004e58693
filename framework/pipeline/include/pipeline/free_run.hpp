// A run in which no more targets come, so a model's own predictions stand in for them.
//
// A model of a plant that is given the last true output has an easy task, since the next is nearly
// the same. A simulation has only the inputs, so its errors feed back and add up. Here the targets
// are blanked before the first prediction, so that none can leak, and then filled in one by one.
//
// A polynomial that leaves the range of its training data can overflow within a few rows. So what
// is fed back is held within the training targets' range, widened by that range at each end.
#pragma once

#include <pipeline/samples.hpp>

namespace kafbench::pipeline {

/// What is fed back is held within this, after targets that lay from `low` to `high`.
inline Bounds feedback_limits(double low, double high) {
  return low <= high ? Bounds{low - (high - low), high + (high - low)} : Bounds();
}

/// The same for each output, after the good targets of the samples before `end`.
std::vector<Bounds> feedback_limits(const Samples& samples, std::size_t end);

/// Whether they change this prediction. Limits from a constant target say nothing of the model.
inline bool is_held_by(const Bounds& limits, double prediction) {
  return limits.hold(prediction) != prediction && limits.low < limits.high;
}

class FreeRun {
 public:
  /// It starts at sample `first`. Of each series, the targets up to that of its last sample before
  /// are known, and then `given` more. `limits` has one for each output.
  FreeRun(Samples samples, std::size_t first, std::size_t given, std::vector<Bounds> limits);

  /// Their lags are stand-ins, as far as prepare() has gone.
  [[nodiscard]] const Samples& samples() const { return samples_; }

  /// Makes the next samples readable: from `first` towards `end`, as far as none needs the
  /// prediction of another. Returns where they end.
  std::size_t prepare(std::size_t first, std::size_t end);

  /// Takes their predictions, in the targets' own units. Returns how many of the samples needed
  /// the limits.
  std::size_t feed_back(std::size_t first, std::span<const double> predictions);

 private:
  void withdraw_late_units();
  void fill_up_to(std::size_t row);

  Samples samples_;
  std::vector<Bounds> limits_;
  std::shared_ptr<datasets::Table> table_;  // the one that the samples read
  std::vector<std::size_t> blank_from_;     // the row, for each series
  std::vector<double> latest_;              // for each series and output, as the table has it
};

}  // namespace kafbench::pipeline
