#pragma once

#include <deploy/live_model.hpp>

namespace kafbench::deploy {

/// All that a row gets.
struct Reply {
  std::vector<double> predictions;        ///< for each output; NaN if the row gets no answer
  std::vector<schedule::Answer> answers;  ///< beside those, with any intervals
  std::size_t lead = 0;                   ///< the horizon of the model that answered
  /// How far the row is from the last that had a target, in units of that model's reach.
  double horizons = 0;
  bool has_stand_ins = false;  ///< among its lags
  bool is_limited = false;     ///< as a stand-in, it is held; see pipeline/free_run.hpp

  [[nodiscard]] bool is_answered() const { return !std::isnan(predictions[0]); }
  [[nodiscard]] bool rests_on_stand_ins() const { return is_answered() && has_stand_ins; }
};

/// For a model without a pipeline: predicts one sample, and learns it if it has all its targets.
/// Returns false if it gets no answer, for want of an input. Throws Broken.
bool reply_to(LiveModel& model, std::span<const double> input, std::span<const double> targets,
              Reply& reply);

}  // namespace kafbench::deploy
