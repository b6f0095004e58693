// A call has made all its predictions before any is scored. They are then played back by a model,
// so that they pass the same guard and the same observers as those of any other algorithm.
//
// With several targets there is such a model for each. The figures that the code computes itself
// are joined as ours would be: test errors as a mean in a common unit, and weight errors as a sum.
#pragma once

#include "reading.hpp"

namespace kafbench::trial {

class Playback {
 public:
  /// Runs the call. `asked` must outlive it. Throws host::ModelError.
  explicit Playback(const Trial& asked);

  /// That trial, with only the observations that these predictions can serve.
  [[nodiscard]] const Trial& trial() const { return played_; }
  [[nodiscard]] std::unique_ptr<host::Model> make_model() const;
  /// Adds the figures that do not come from predictions.
  void complete(TrialResult& result) const;

 private:
  [[nodiscard]] bool can_serve(const Observation& observation) const;
  [[nodiscard]] bool can_score(const results::Scoring& scoring) const;
  void add_curves(TrialResult& result) const;
  void add_test_errors(TrialResult& result) const;
  [[nodiscard]] double final_weight_error(const WeightError& truth) const;
  [[nodiscard]] bool has(host::Output name) const { return readings_[0].has(name); }
  [[nodiscard]] bool lacks(std::size_t sample) const;

  const Trial& asked_;
  std::vector<Reading> readings_;  // for each target
  std::vector<double> test_mse_;   // of them all
  std::vector<double> msd_;
  Trial played_;
};

}  // namespace kafbench::trial
