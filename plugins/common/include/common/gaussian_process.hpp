// A Gaussian process that is kept as its mean m and covariance S at a budget of centres, and that
// forgets by decaying back to its prior. Van Vaerenbergh, Lázaro-Gredilla and Santamaría, IEEE
// TNNLS 23(8), 2012.
#pragma once

#include <kafbench/sdk/description.hpp>
#include <kafbench/sdk/gram_inverse.hpp>
#include <kafbench/sdk/kernel_filter.hpp>
#include <kafbench/sdk/symmetric_matrix.hpp>

namespace kafbench {

/// The dictionary's weights are K⁻¹m, so it predicts qᵀm with q = K⁻¹k.
///
/// Forgetting blends S with the prior K. To do that entry by entry would be a pass over two
/// matrices. So S is kept as T + bK, where forgetting only scales T and raises the number b. K
/// itself is not needed, since Sq = Tq + bk.
class GaussianProcess : public KernelFilter {
 public:
  static constexpr std::size_t state_version = 2;
  static std::vector<Parameter> shared_parameters();

  GaussianProcess(const Settings& settings, double forgetting);

  [[nodiscard]] double variance(Input u) const;
  double learn(Input u, double target);

  void state(Archive& archive);

 private:
  void forget();
  // NOLINTNEXTLINE(modernize-use-nodiscard): it also fills the buffers
  double latent_variance(Input u) const;
  void append(Input u, double mean, double variance, double weight);
  void drop(std::size_t atom);
  void load_version_1(Archive& archive);

  double forgetting_;
  double noise_;
  double jitter_;
  std::size_t budget_;

  GramInverse inverse_;      // K⁻¹, with the jitter
  Vector mean_;              // m
  SymmetricMatrix learned_;  // T
  double prior_share_ = 0;   // b
  // All of the above are for a signal of power 1. The real power is estimated as this ratio.
  double power_sum_ = 0;
  double power_count_ = 0;

  // At the latest input.
  mutable GramInverse::Projection projection_;  // q and g
  mutable Vector t_;                            // Tq
  mutable Vector p_;                            // Sq
};

}  // namespace kafbench
