// The 95% band about a curve that is a mean over the runs.
//
// A squared error is skewed: most runs are under its mean, and a few far over. So Student's plain
// interval is too often below the truth, and can reach under 0. With c the standard error as a
// share of the mean, and t Student's quantile, the band here runs from
//
//   mean · exp(−tc)   to   mean · exp(tc + (tc)²/2).
//
// That is Student's interval for the logarithm, with a second-order term on the side of the long
// tail. It holds each point by itself, and not the whole curve at once.
#pragma once

#include <results/results.hpp>
#include <results/statistics.hpp>

namespace kafbench::results {

class Bands {
 public:
  explicit Bands(const ResolvedProtocol& protocol);

  /// About point i of a curve, whose value is `mean`. The curve is named as Entry::uncertainties
  /// has it: "mse", "errors", "smoothed", "test", "msd", "atoms", or "residual" for the error over
  /// the power of the signal. Empty if it has none there.
  [[nodiscard]] std::optional<Interval> around(const Entry& entry, const std::string& curve,
                                               std::size_t i, double mean) const;
  /// About the mean of a power that each run has. Empty if they are all the same.
  [[nodiscard]] std::optional<Interval> around(const Curve& powers) const;

 private:
  [[nodiscard]] std::optional<Interval> around(double mean, double uncertainty) const;

  double quantile_ = 0;
};

}  // namespace kafbench::results
