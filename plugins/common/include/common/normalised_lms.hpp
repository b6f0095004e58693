// The engine of nlms, which an ExpandedFilter runs on its features:
//
//   w = (1 − step · leakage) w + step · e u* / (‖u‖² + regularization)
#pragma once

#include <common/linear_model.hpp>
#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <kafbench/sdk/description.hpp>

namespace kafbench {

template <class Number>
class NormalisedLmsOf : public LinearModelOf<Number> {
 public:
  static double count(StepSize size) {
    return is_complex<Number> ? 10 * size.dimension + 4 : 3 * size.dimension + 2;
  }

  NormalisedLmsOf(const Settings& settings, std::size_t dimension)
      : LinearModelOf<Number>(settings, dimension),
        step_(settings.real("step")),
        decay_(settings),
        regularization_(settings.real("regularization")),
        hyperslab_(settings.real("hyperslab")),
        leakage_(settings.declares("leakage") ? settings.real("leakage") : 0) {}

  Number learn(InputOf<Number> u, Number target) {
    const Number prediction = this->predict(u);
    const Number error = outside_hyperslab(target - prediction, hyperslab_);
    const double power = this->power() + regularization_;
    const double step = decay_.next(step_);
    // The first order need not wait for the error to divide. The second keeps real results'
    // rounding.
    const Number factor = is_complex<Number> ? step / power * error : step * error / power;
    this->leak(step * leakage_);
    if (power > 0) this->move(factor);
    return prediction;
  }

  [[nodiscard]] double multiplications(StepSize /*size*/) const {
    return count({static_cast<double>(this->taps())}) + this->leak_multiplications(leakage_);
  }

  void state(Archive& archive) {
    LinearModelOf<Number>::state(archive);
    decay_.state_since_version_2(archive);
  }

 private:
  double step_;
  StepDecay decay_;
  double regularization_;
  double hyperslab_;
  double leakage_;
};

using NormalisedLms = NormalisedLmsOf<double>;

}  // namespace kafbench
