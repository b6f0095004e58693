// The engine of sw-krls, fb-krls and krmc: kernel ridge regression on the samples that are kept.
// The weights are (K + Λ)⁻¹ times their targets, kept up in O(r²). Λ is diagonal, with each
// sample's ridge.
#pragma once

#include <kafbench/sdk/gram_inverse.hpp>
#include <kafbench/sdk/kernel_filter.hpp>
#include <kafbench/sdk/parameter.hpp>

namespace kafbench {

class KernelRidge : public KernelFilter {
 public:
  static std::vector<Parameter> shared_parameters(const char* budget_help);

  explicit KernelRidge(const Settings& settings);

  void state(Archive& archive) { archive(dictionary_, inverse_, targets_); }

 protected:
  /// Keeps the sample, at whose input the dictionary has just been evaluated.
  void add(Input u, double target, double ridge);
  void drop(std::size_t atom);

  [[nodiscard]] double regularization() const { return regularization_; }
  [[nodiscard]] bool over_budget() const { return atoms() > budget_; }
  [[nodiscard]] std::size_t least_needed() const {
    return inverse_.least_needed(dictionary_.weights());
  }

 private:
  double regularization_;
  std::size_t budget_;
  GramInverse inverse_;
  Vector targets_;
  Vector q_;
};

}  // namespace kafbench
