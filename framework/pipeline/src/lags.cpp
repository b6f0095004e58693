#include <algorithm>
#include <array>
#include <cmath>
#include <pipeline/lags.hpp>
#include <vector>

namespace kafbench::pipeline {
namespace {

constexpr std::array<std::size_t, 9> lag_choices{1, 2, 3, 4, 6, 8, 12, 16, 24};

// The three least distances so far, with their targets.
struct Neighbours {
  std::array<std::pair<double, double>, 3> nearest{{{HUGE_VAL, 0}, {HUGE_VAL, 0}, {HUGE_VAL, 0}}};

  void offer(double distance, double target) {
    if (distance >= nearest[2].first) return;
    nearest[2] = {distance, target};
    for (std::size_t i = 2; i > 0 && nearest.at(i).first < nearest.at(i - 1).first; --i)
      std::swap(nearest.at(i), nearest.at(i - 1));
  }
  [[nodiscard]] double mean() const {
    return (nearest[0].second + nearest[1].second + nearest[2].second) / 3;
  }
};

// The rows that have all of `lags` and their target.
std::vector<std::size_t> whole_windows(std::span<const double> series, std::size_t lags,
                                       std::size_t horizon) {
  std::vector<std::size_t> rows;
  std::size_t unbroken = 0;
  for (std::size_t row = 0; row + horizon < series.size(); ++row) {
    unbroken = std::isnan(series[row]) ? 0 : unbroken + 1;
    if (unbroken >= lags && !std::isnan(series[row + horizon])) rows.push_back(row);
  }
  return rows;
}

}  // namespace

std::size_t choose_lags(std::span<const double> series, std::size_t horizon) {
  // Gaps or a short series rule out the choices that would lose over a third of the samples.
  const std::size_t enough =
      std::max<std::size_t>(2 * whole_windows(series, 1, horizon).size() / 3, 10);
  std::size_t choices = 1;
  while (choices < lag_choices.size() &&
         whole_windows(series, lag_choices.at(choices), horizon).size() >= enough)
    ++choices;
  const std::vector<std::size_t> rows = whole_windows(series, lag_choices.at(choices - 1), horizon);

  std::vector<double> errors(choices);
  for (const std::size_t row : rows) {
    std::array<Neighbours, lag_choices.size()> neighbours;
    for (const std::size_t other : rows) {
      // Windows next to each other are near only because they overlap.
      if (std::max(row, other) - std::min(row, other) <= horizon) continue;
      double distance = 0;
      for (std::size_t choice = 0, lag = 0; choice < choices; ++choice) {
        for (; lag < lag_choices[choice]; ++lag)
          distance += std::pow(series[row - lag] - series[other - lag], 2);
        neighbours[choice].offer(distance, series[other + horizon]);
      }
    }
    for (std::size_t choice = 0; choice < choices; ++choice)
      errors[choice] += std::pow(series[row + horizon] - neighbours[choice].mean(), 2);
  }
  return lag_choices.at(std::ranges::min_element(errors) - errors.begin());
}

bool is_lag_of(std::span<const double> series, std::span<const double> column,
               std::size_t least_lag) {
  constexpr std::size_t fewest_changes = 10;
  for (std::size_t lag = least_lag; lag <= lag_choices.back(); ++lag) {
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
