// Kernel ridge regression on the samples that are kept. The weights are (K + Λ)⁻¹ times their
// targets, kept up in O(r²). Λ is diagonal, with each sample's ridge.
#pragma once

#include <kafbench/sdk/cholesky.hpp>
#include <kafbench/sdk/kernel_filter.hpp>
#include <kafbench/sdk/parameter.hpp>

namespace kafbench {

std::vector<Parameter> ridge_parameters(const char* budget_help);

/// The engine of sw-krls and krmc, which keep the latest samples.
class SlidingRidge : public KernelFilter {
 public:
  static constexpr std::size_t state_version = 2;
  static std::vector<Parameter> shared_parameters() {
    return ridge_parameters("Samples kept. Over the budget the oldest is dropped.");
  }

  explicit SlidingRidge(const Settings& settings);

  void state(Archive& archive);

 protected:
  /// Takes in the sample at whose input the dictionary has just been evaluated.
  void slide(Input u, double target, double ridge);

  [[nodiscard]] double regularization() const { return regularization_; }

 private:
  double regularization_;
  std::size_t budget_;
  Cholesky factor_;  // of K + Λ
  Vector targets_;
};

}  // namespace kafbench
