#include <common/parameters.hpp>
#include <common/sparse_lms.hpp>

namespace kafbench {

std::vector<Parameter> SparseLms::shared_parameters(Parameter relative_sparsity) {
  return {
      parameters::relaxed_step(0.1),
      StepDecay::parameter(),
      gaussian_width(),
      parameters::coherence(0.9),
      TargetSize::parameter("sparsity",
                            "The paper's λ times the step. -1 takes relative_sparsity."),
      std::move(relative_sparsity),
      parameters::budget(10000, "Most atoms kept. At the budget the dictionary stops growing.")};
}

SparseLms::SparseLms(const Settings& settings)
    : KernelFilter(settings),
      sparsity_(TargetSize::given(settings, "sparsity")),
      relative_sparsity_(settings.real("relative_sparsity")),
      step_(settings.real("step")),
      decay_(settings),
      coherence_(settings.real("coherence")),
      budget_(settings.integer("budget")) {}

void SparseLms::descend(Input u, double error) {
  if (atoms() < budget_ && dictionary_.is_new(u, coherence_)) dictionary_.add(u);
  // The step leaves (1 − step · fᵀf) of the error, and fᵀf grows with the atoms that overlap, so no
  // one step is safe. One that would overshoot by more than the error goes just to the target
  // instead.
  const Values f = dictionary_.values();
  const double power = dot(f, f);
  const double step = decay_.next(step_);
  add_scaled(dictionary_.weights(), (step * power < 2 ? step : 1 / power) * error, f);
}

}  // namespace kafbench
