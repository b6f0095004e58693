// A call has made all its predictions before any is scored. They are then played back by a model,
// so that they pass the same guard and the same observers as those of any other algorithm.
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

  const Trial& asked_;
  Reading reading_;
  Trial played_;
};

}  // namespace kafbench::trial
