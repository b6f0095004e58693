// The engine of nlms, which volterra and flaf run on their features:
//
//   w += step · e u / (uᵀu + regularization)
#pragma once

#include <common/linear_model.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>

namespace kafbench {

class NormalisedLms : public LinearModel {
 public:
  NormalisedLms(const Settings& settings, std::size_t dimension)
      : LinearModel(settings, dimension),
        step_(settings.real("step")),
        decay_(settings),
        regularization_(settings.real("regularization")),
        hyperslab_(settings.real("hyperslab")) {}

  double learn(Input u, double target) {
    const double prediction = predict(u);
    const double error = outside_hyperslab(target - prediction, hyperslab_);
    const double power = regressor().squaredNorm() + regularization_;
    const double step = decay_.next(step_);
    if (power > 0) weights() += step * error / power * regressor();
    return prediction;
  }

  void state(Archive& archive) {
    LinearModel::state(archive);
    decay_.state_since_version_2(archive);
  }

 private:
  double step_;
  StepDecay decay_;
  double regularization_;
  double hyperslab_;
};

}  // namespace kafbench
