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
      own_kernel_(1 + settings.real("regularization")),
      budget_(settings.integer("budget")) {}

double KernelRidge::add(Input u, double target) {
  const double prediction = dictionary_.evaluate(u);
  inverse_.project(dictionary_.values(), own_kernel_, q_);
  inverse_.append(dictionary_.values(), own_kernel_, q_);
  dictionary_.add(u);
  targets_.push_back(target);
  inverse_.solve(targets_, dictionary_.weights());
  return prediction;
}

void KernelRidge::drop(std::size_t atom) {
  dictionary_.remove(atom);
  inverse_.remove(atom);
  erase_at(targets_, atom);
  inverse_.solve(targets_, dictionary_.weights());
}

}  // namespace kafbench
