#include <cmath>
#include <datasets/moments.hpp>
#include <pipeline/lags.hpp>
#include <vector>

namespace kafbench::pipeline {

namespace {
constexpr std::size_t most_lag = 24;
}  // namespace

bool is_scaled_lag_of(std::span<const double> series, std::span<const double> column,
                      std::size_t least_lag) {
  constexpr std::size_t most_rows = 100'000;
  for (std::size_t lag = least_lag; lag <= most_lag; ++lag) {
    datasets::Moments earlier;
    datasets::Moments own;
    std::vector<std::size_t> rows;
    for (std::size_t n = lag; n < std::min(column.size(), most_rows); ++n) {
      if (std::isnan(series[n - lag] + column[n])) continue;
      earlier.add(series[n - lag]);
      own.add(column[n]);
      rows.push_back(n);
    }
    double covariance = 0;
    for (const std::size_t n : rows)
      covariance += (series[n - lag] - earlier.mean()) * (column[n] - own.mean()) /
                    static_cast<double>(rows.size());
    if (covariance * covariance > (1 - 1e-5) * earlier.variance() * own.variance()) return true;
  }
  return false;
}

bool is_lag_of(std::span<const double> series, std::span<const double> column,
               std::size_t least_lag) {
  constexpr std::size_t fewest_changes = 10;
  for (std::size_t lag = least_lag; lag <= most_lag; ++lag) {
    std::size_t changes = 0;
    std::size_t n = lag + 1;
    for (; n < column.size(); ++n) {
      const double earlier = series[n - lag];
      if (std::abs(column[n] - earlier) > 1e-5 * std::abs(earlier)) break;
      changes += std::abs(column[n] - column[n - 1]) > 0 ? 1 : 0;
    }
    if (n == column.size() && changes >= fewest_changes) return true;
  }
  return false;
}

}  // namespace kafbench::pipeline
