// From a trial to what a call is given, and from what it sets to predictions.
#pragma once

#include <cmath>
#include <trial/values.hpp>

namespace kafbench::trial {

/// Null if the trial does not ask for one.
template <class Wanted>
const Wanted* find_observation(const Trial& trial) {
  for (const Observation& observation : trial.observations) {
    if (const auto* wanted = std::get_if<Wanted>(&observation)) return wanted;
  }
  return nullptr;
}

/// It has the samples that are learned, and as its test set any others.
host::Signals gather_signals(const Trial& trial);

/// What a call has set for one target, once that has been checked. Each part is empty if it is not
/// to be used.
struct Reading {
  /// For every sample, in the units of d. Where it has only e2, they are made up to have those
  /// errors. NaN in both parts where it has none.
  host::Sequence predictions;
  std::vector<double> test_mse;
  std::vector<double> msd;
  host::Sequence weights;
  std::vector<double> atoms;  ///< after each sample, or only at the end
  std::vector<host::Output> sets;
  bool looks_single = false;  ///< what it predicts has been through single precision
  double seconds = 0;

  [[nodiscard]] bool has(host::Output name) const { return std::ranges::count(sets, name) > 0; }
  [[nodiscard]] bool lacks(std::size_t sample) const {
    return std::isnan(predictions.real[sample]);
  }
  [[nodiscard]] bool has_scored_predictions(const Split& split) const;
  /// Whether a NaN for this sample means that it has no answer. Otherwise it has diverged.
  [[nodiscard]] bool abstains_from(std::size_t sample, const Split& split) const {
    return sample < split.first_scored || !has_scored_predictions(split);
  }
};

/// Runs the trial's call on these signals, and has a reading for each target. All have the same
/// `sets`. Throws host::ModelError, which is a refusal if the call sets nothing that can be scored,
/// or something of the wrong length.
std::vector<Reading> make_call(const Trial& trial, const host::Signals& signals);

}  // namespace kafbench::trial
