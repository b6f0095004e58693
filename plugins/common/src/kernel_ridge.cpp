#include <common/kernel_ridge.hpp>
#include <common/parameters.hpp>
#include <kafbench/sdk/gram_inverse.hpp>

namespace kafbench {

std::vector<Parameter> ridge_parameters(const char* budget_help) {
  return {gaussian_width(0.75), parameters::budget(100, budget_help),
          real("regularization", 0.01, "Added to the kernel matrix's diagonal.")
              .at_least(1e-12)
              .log_search(1e-6, 1)};
}

SlidingRidge::SlidingRidge(const Settings& settings)
    : KernelFilter(settings),
      regularization_(settings.real("regularization")),
      budget_(settings.integer("budget")) {}

void SlidingRidge::slide(Input u, double target, double ridge) {
  if (atoms() >= budget_) {
    dictionary_.remove(0);
    factor_.remove(0);
    erase_at(targets_, 0);
  }
  factor_.append(dictionary_.values(), dictionary_.kernel().own(u) + ridge);
  dictionary_.add(u);
  targets_.push_back(target);
  factor_.solve(targets_, dictionary_.weights());
}

void SlidingRidge::state(Archive& archive) {
  if (archive.version() >= 2) return archive(dictionary_, factor_, targets_);
  GramInverse inverse;
  archive(dictionary_, inverse, targets_);
  factor_ = inverse.factor();
}

}  // namespace kafbench
