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
///
/// S does not depend on the targets, so several outputs share it, and each has its own weights and
/// its own signal power. They also share the centres. The least needed is then judged by all
/// outputs, each relative to its power, so that none decides by its unit.
class GaussianProcess : public KernelFilter {
 public:
  static constexpr std::size_t state_version = 2;
  static std::vector<Parameter> shared_parameters();

  GaussianProcess(const Settings& settings, double forgetting);

  [[nodiscard]] double variance(Input u) const;
  double learn(Input u, double target);

  void variance(Input u, std::span<double> variances) const;
  void learn(Input u, Values targets, std::span<double> predictions);

  void state(Archive& archive);

 protected:
  /// The multiplications that the outputs after the first add to a step.
  [[nodiscard]] double further_multiplications(StepSize size) const;

 private:
  void forget();
  [[nodiscard]] double power(std::size_t output) const;
  // NOLINTNEXTLINE(modernize-use-nodiscard): it also fills the buffers
  double latent_variance(Input u) const;
  void finish_step(Input u, double variance, std::size_t leaving);
  void append(Input u, double variance);
  void load_version_1(Archive& archive);

  double forgetting_;
  double noise_;
  double jitter_;
  std::size_t budget_;

  GramInverse inverse_;      // K⁻¹, with the jitter
  Vector mean_;              // m, which several outputs do without
  SymmetricMatrix learned_;  // T
  double prior_share_ = 0;   // b
  // All of the above are for a signal of power 1. The real power is estimated as this ratio.
  Vector power_sums_;  // of each output
  double power_count_ = 0;

  // At the latest input.
  mutable GramInverse::Projection projection_;  // q and g
  mutable Vector t_;                            // Tq
  mutable Vector p_;                            // Sq
  Vector direction_;                            // K⁻¹Sq
  Vector gains_;       // of each output: its innovation, over the variance of that
  Vector importance_;  // of each output, in the choice of a centre to drop
};

}  // namespace kafbench
