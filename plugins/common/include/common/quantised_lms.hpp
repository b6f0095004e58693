// The engine of qklms and kmc: a correction goes to the nearest centre if there is one close by,
// and else to a new one. Chen, Zhao, Zhu and Príncipe, IEEE TNNLS 23(1), 2012.
#pragma once

#include <common/parameters.hpp>
#include <common/step_decay.hpp>
#include <functional>
#include <kafbench/sdk/kernel_filter.hpp>

namespace kafbench {

class QuantisedLms : public KernelFilter {
 public:
  static std::vector<Parameter> shared_parameters() {
    return {parameters::relaxed_step(0.4), StepDecay::parameter(), gaussian_width(),
            parameters::radius(),
            parameters::budget(10000,
                               "Most atoms kept. At the budget every sample is merged, the less "
                               "the further off it is.")};
  }

  explicit QuantisedLms(const Settings& settings)
      : KernelFilter(settings),
        step_(settings.real("step")),
        decay_(settings),
        radius_(settings.real("radius")),
        budget_(settings.integer("budget")) {}

  void state(Archive& archive) {
    KernelFilter::state(archive);
    decay_.state_since_version_2(archive);
  }

 protected:
  /// One step on this error, at the dictionary's latest input.
  void correct(Input u, double error) { correct(u, Values(&error, 1)); }

  /// The same with an error for each output. Which atom takes them depends on the input alone.
  void correct(Input u, Values errors) {
    const double step = decay_.next(step_);
    const auto add_to = [&](std::size_t atom, const auto& share_of) {
      for (std::size_t output = 0; output < errors.size(); ++output)
        dictionary_.weights(output)[atom] += share_of(step * errors[output]);
    };
    const auto nearest = dictionary_.nearest_within(HUGE_VAL);
    if (nearest && dictionary_.squared_distances()[*nearest] <= radius_ * radius_) {
      add_to(*nearest, std::identity());
    } else if (atoms() < budget_) {
      dictionary_.add(u);
      add_to(atoms() - 1, std::identity());
    } else if (nearest) {
      // The nearest atom takes the projection of the one that there is no room for. With all of the
      // correction, an atom that does not reach u would sum errors that it can never reduce.
      const double own = dictionary_.kernel().own(dictionary_.centre(*nearest));
      const double value = dictionary_.values()[*nearest];
      if (own > 0) add_to(*nearest, [&](double correction) { return correction * value / own; });
    }
  }

 private:
  double step_;
  StepDecay decay_;
  double radius_;
  std::size_t budget_;
};

}  // namespace kafbench
