#pragma once

#include <kafbench/sdk/cholesky.hpp>
#include <kafbench/sdk/long_filters.hpp>
#include <optional>

namespace kafbench {

/// The steps of affine projection, for the cost of NLMS on a delay line. They are exact, whatever
/// the inputs. The first two savings are those of Gay and Tavathia, ICASSP 1995.
///
/// - Each input in the window moves w at every step. So w is kept as v + Σ ηᵢuᵢ, and an input is
///   added to v once, with its whole η, as it leaves the window.
/// - Only one row of UUᵀ is new. On a delay line it is the row before, plus one product at the
///   front of the inputs and less one at their end.
/// - The older errors change by −UUᵀ times the step's coefficients, so they need no pass either.
class FastProjection {
 public:
  /// `constant` is the one that the bias multiplies, or 0.
  FastProjection(std::size_t taps, double constant, std::size_t window, double regularization);

  [[nodiscard]] double predict(Input u) const { return predict(u, inputs_.is_followed_by(u)); }
  /// `is_on_line` says that u is known to be the last input with a new value in front.
  double learn(Input u, bool is_on_line, double target, double step);

  /// With any bias last. Every step so far must have been 0.
  void set_weights(Values w);

  void state(Archive& archive);

 private:
  [[nodiscard]] double predict(Input u, bool is_shifted) const;
  [[nodiscard]] bool slide_products(Input u) const;
  void extend_gram();
  void solve();
  void settle() const;
  [[nodiscard]] double gram(std::size_t i, std::size_t j) const {
    return gram_[i * window_ + j] + constant_ * constant_;
  }

  double constant_;
  std::size_t window_;
  double regularization_;

  mutable detail::AlignedVector settled_;  // v
  mutable std::optional<double> owed_;     // v has yet to gain this times the oldest input
  double bias_ = 0;                        // the weight of the constant, in v
  InputHistory inputs_;                    // one more than the window
  std::size_t rows_ = 0;                   // of U, until it has the whole window

  // These go by the age of an input.
  Vector shares_;  // η
  Vector errors_;  // t − Uw
  Vector gram_;    // UUᵀ, without the constant
  Vector coefficients_;
  Cholesky factor_;

  mutable Vector products_;  // of the input that is being predicted, with itself and the others
  mutable bool has_slid_ = false;
  std::size_t slides_ = 0;  // since those were last summed in full
  double peak_power_ = 0;   // among those steps
};

}  // namespace kafbench
