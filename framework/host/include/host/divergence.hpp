#pragma once

#include <algorithm>
#include <cmath>
#include <string>

namespace kafbench::host {

/// Tells a model that has blown up from one that is merely bad.
///
/// A blow-up can take very long to overflow, and until then it would pass for a score. So a model
/// has also diverged once it predicts over `factor` times the largest target so far, in size. That
/// does not depend on the target's unit. While every target has been 0 there is nothing to go by.
class DivergenceGuard {
 public:
  static constexpr double factor = 1000;
  /// So many targets should be in before a finite prediction is judged: the very first may be tiny
  /// by chance, as sin π is.
  static constexpr std::size_t fewest_targets = 20;

  explicit DivergenceGuard(double largest_target = 0) : largest_(largest_target) {}

  void see(double target) { largest_ = std::max(largest_, std::abs(target)); }
  [[nodiscard]] double largest_target() const { return largest_; }

  [[nodiscard]] bool admits(double prediction) const {
    return std::isfinite(prediction) &&
           (std::abs(prediction) <= factor * largest_ || largest_ == 0);
  }

  /// Such as "it predicted inf".
  [[nodiscard]] std::string describe(double prediction) const;

 private:
  double largest_;
};

}  // namespace kafbench::host
