#pragma once

#include <algorithm>
#include <common/linear_model.hpp>
#include <common/step_decay.hpp>

namespace kafbench {

/// The step of a linear filter that is not normalised. The largest stable one depends on the
/// inputs' power, so by default it follows that.
class GradientStep {
 public:
  static Parameter parameter(double search_maximum) {
    return real("step", 0,
                "Step size. 0 takes 0.3 over the largest ‖input‖² so far, which is always stable.")
        .symbol("λ")
        .at_least(0)
        .times_scale(-2)
        .log_search(1e-4, search_maximum);
  }

  explicit GradientStep(const Settings& settings)
      : step_(settings.real("step")), decay_(settings) {}

  /// Call it once for each sample that is learned, after the model's prediction. A leakage acts
  /// like more power in the inputs.
  template <class Number>
  double next(const LinearModelOf<Number>& model, double leakage = 0) {
    if (step_ > 0) return decay_.next(step_);
    peak_power_ = std::max(peak_power_, model.power());
    return decay_.next(peak_power_ > 0 ? 0.3 / (peak_power_ + leakage) : 0);
  }

  void state(Archive& archive) {
    archive(peak_power_);
    decay_.state_since_version_2(archive);
  }

 private:
  double step_;
  StepDecay decay_;
  double peak_power_ = 0;
};

}  // namespace kafbench
