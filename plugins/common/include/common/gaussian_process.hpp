// A Gaussian process that is kept as its mean m and covariance S at a budget of centres, and that
// forgets by decaying back to its prior. Van Vaerenbergh, Lázaro-Gredilla and Santamaría, IEEE
// TNNLS 23(8), 2012.
#pragma once

#include <kafbench/sdk/description.hpp>
#include <kafbench/sdk/gram_inverse.hpp>
#include <kafbench/sdk/kernel_filter.hpp>

namespace kafbench {

/// The dictionary's weights are K⁻¹m, so it predicts qᵀm with q = K⁻¹k.
class GaussianProcess : public KernelFilter {
 public:
  static std::vector<Parameter> shared_parameters();

  GaussianProcess(const Settings& settings, double forgetting);

  [[nodiscard]] double variance(Input u) const;
  double learn(Input u, double target);

  void state(Archive& archive) {
    archive(dictionary_, kernel_, inverse_, mean_, covariance_, power_sum_, power_count_);
  }

 private:
  void forget();
  double latent_variance(
      double own) const;  // NOLINT(modernize-use-nodiscard): it also fills q_ and p_
  void append(Input u, double own, double mean, double variance);
  void drop(std::size_t atom);

  double forgetting_;
  double noise_;
  double jitter_;
  std::size_t budget_;

  SquareMatrix kernel_;      // K, with the jitter
  GramInverse inverse_;      // K⁻¹
  Vector mean_;              // m
  SquareMatrix covariance_;  // S
  // All of the above are for a signal of power 1. The real power is estimated as this ratio.
  double power_sum_ = 0;
  double power_count_ = 0;

  mutable Vector q_;
  mutable Vector p_;
};

}  // namespace kafbench
