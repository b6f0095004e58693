#include "delays.hpp"

#include <Eigen/Core>

namespace kafbench::choice {

namespace {

constexpr std::size_t most_correlated_rows = 4000;
constexpr double least_deviations = 6;

// From row `first` up to `end`, and 0 where there is none.
Eigen::VectorXcd steps_of(const datasets::Column& column, std::size_t series, std::ptrdiff_t first,
                          std::size_t end) {
  Eigen::VectorXcd steps = Eigen::VectorXcd::Zero(static_cast<std::ptrdiff_t>(end) - first);
  for (std::size_t row = std::max(first, static_cast<std::ptrdiff_t>(series)); row < end; ++row) {
    const std::complex<double> step = column.at(row) - column.at(row - series);
    if (!std::isnan(step.real())) steps[static_cast<std::ptrdiff_t>(row) - first] = step;
  }
  return steps;
}

}  // namespace

std::optional<std::size_t> find_lone_delay(const datasets::Table& table, const Layout& layout,
                                           const Input& input,
                                           std::span<const std::uint32_t> target_rows,
                                           std::size_t longest) {
  if (target_rows.empty()) return std::nullopt;
  const std::size_t end = std::ranges::max(target_rows) + 1;
  const auto count = static_cast<std::ptrdiff_t>(std::min(end, most_correlated_rows));
  const std::ptrdiff_t first = static_cast<std::ptrdiff_t>(end) - count;
  const auto back = static_cast<std::ptrdiff_t>((layout.distance(input) + longest) * layout.series);
  const Eigen::VectorXcd causes =
      steps_of(table.columns[input.column], layout.series, first - back, end);
  std::optional<std::size_t> best;
  double most = least_deviations;
  for (const Target& target : layout.targets) {
    const Eigen::VectorXcd all = steps_of(table.columns[target.column], layout.series, first, end);
    // Between those rows there may be others, whose targets must not be looked at.
    Eigen::VectorXcd effects = Eigen::VectorXcd::Zero(count);
    for (const std::ptrdiff_t row : target_rows) {
      if (row >= first) effects[row - first] = all[row - first];
    }
    const double chance =
        effects.norm() * causes.tail(count).norm() / std::sqrt(static_cast<double>(count));
    for (std::size_t lag = 0; lag <= longest; ++lag) {
      const auto start = static_cast<std::ptrdiff_t>((longest - lag) * layout.series);
      const double own = std::abs(causes.segment(start, count).dot(effects)) / chance;
      if (own > most) std::tie(most, best) = std::pair(own, lag);
    }
  }
  return best;
}

}  // namespace kafbench::choice
