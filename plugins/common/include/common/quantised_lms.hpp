// The engine of qklms and kmc: a correction goes to the nearest centre if there is one close by,
// and else to a new one. Chen, Zhao, Zhu and Príncipe, IEEE TNNLS 23(1), 2012.
#pragma once

#include <common/parameters.hpp>
#include <common/step_decay.hpp>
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
  void correct(Input u, double error) {
    const double correction = decay_.next(step_) * error;
    const auto nearest = dictionary_.nearest_within(HUGE_VAL);
    if (nearest && dictionary_.squared_distances()[*nearest] <= radius_ * radius_) {
      dictionary_.weight(*nearest) += correction;
    } else if (atoms() < budget_) {
      dictionary_.add(u, correction);
    } else if (nearest) {
      // The nearest atom takes the projection of the one that there is no room for. With all of the
      // correction, an atom that does not reach u would sum errors that it can never reduce.
      const double own = dictionary_.kernel().own(dictionary_.centre(*nearest));
      if (own > 0)
        dictionary_.weight(*nearest) += correction * dictionary_.values()[*nearest] / own;
    }
  }

 private:
  double step_;
  StepDecay decay_;
  double radius_;
  std::size_t budget_;
};

}  // namespace kafbench
