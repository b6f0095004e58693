// The model behind kalman and prob-lms: the weights drift, and the target sees them through noise.
//
//   wₙ = transition · wₙ₋₁ + N(0, process_noise · I),    dₙ = wₙᵀuₙ + N(0, regularization)
//
// Both variances are measured against that of the first weights, which is 1. As in KAFBOX, a
// prediction uses the last weights as they are, and the transition is applied as the target comes.
#pragma once

#include <common/linear_model.hpp>

namespace kafbench {

class StateSpaceModel : public LinearModel {
 public:
  static std::vector<Parameter> shared_parameters() {
    return with_bias(
        {real("transition", 1, "The weights are multiplied by this at each step.")
             .symbol("a")
             .above(0)
             .at_most(1),
         real("process_noise", 1e-6,
              "Variance of a weight's change in one step, against a first variance of 1.")
             .symbol("q")
             .at_least(0)
             .log_search(1e-9, 0.1),
         real("regularization", 1e-3, "Variance of the noise, on the same footing.")
             .symbol("R")
             .above(0)
             .times_scale(2)
             .log_search(1e-6, 100)});
  }

  explicit StateSpaceModel(const Settings& settings)
      : LinearModel(settings),
        transition_(settings.real("transition")),
        process_noise_(settings.real("process_noise")),
        noise_(settings.real("regularization")) {}

 protected:
  double transition_;
  double process_noise_;
  double noise_;
};

}  // namespace kafbench
