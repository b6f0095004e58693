#include <cmath>
#include <pipeline/lags.hpp>

namespace kafbench::pipeline {

bool is_lag_of(std::span<const double> series, std::span<const double> column,
               std::size_t least_lag) {
  constexpr std::size_t most_lag = 24;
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
