#include <common/kernel_ridge.hpp>
#include <common/parameters.hpp>

namespace kafbench {

std::vector<Parameter> KernelRidge::shared_parameters(const char* budget_help) {
  return {gaussian_width(0.75), parameters::budget(100, budget_help),
          real("regularization", 0.01, "Added to the kernel matrix's diagonal.")
              .at_least(1e-12)
              .log_search(1e-6, 1)};
}

KernelRidge::KernelRidge(const Settings& settings)
    : KernelFilter(settings),
      regularization_(settings.real("regularization")),
      budget_(settings.integer("budget")) {}

void KernelRidge::add(Input u, double target, double ridge) {
  const double own = dictionary_.kernel().own(u) + ridge;
  inverse_.project(dictionary_.values(), own, q_);
  inverse_.append(dictionary_.values(), own, q_);
  dictionary_.add(u);
  targets_.push_back(target);
  inverse_.solve(targets_, dictionary_.weights());
}

void KernelRidge::drop(std::size_t atom) {
  dictionary_.remove(atom);
  inverse_.remove(atom);
  erase_at(targets_, atom);
  inverse_.solve(targets_, dictionary_.weights());
}

}  // namespace kafbench
