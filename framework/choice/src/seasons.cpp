#include "seasons.hpp"

#include <cmath>
#include <pipeline/pipeline.hpp>
#include <pipeline/terms.hpp>

#include "opening.hpp"

namespace kafbench::choice {

std::vector<std::size_t> calendar_periods(const Timeline& timeline, std::size_t longest) {
  const Cadence& cadence = timeline.ordering.cadence;
  std::vector<std::size_t> periods;
  if (!timeline.has_calendar() || !cadence.is_regular) return periods;
  for (const Cycle& cycle : cycles) {
    const double rows = cadence.rows_in(cycle.seconds);
    const auto whole = static_cast<std::size_t>(std::llround(std::min(rows, 1e9)));
    if (whole >= 2 && whole <= longest && std::abs(rows - std::round(rows)) < 0.005 * rows)
      periods.push_back(whole);
  }
  return periods;
}

double error_of_repeating(const datasets::Table& table, const Layout& layout,
                          std::span<const std::uint32_t> target_rows, std::size_t rows_back) {
  Layout bare = layout.bare();
  bare.difference = layout.difference;
  const Pipeline plain(bare, table, {});
  const std::size_t distance = rows_back * layout.series;
  std::vector<double> errors(layout.targets.size());
  for (std::size_t k = 0; k < plain.outputs().size(); ++k) {
    double squares = 0;
    std::size_t count = 0;
    for (const std::size_t row : target_rows) {
      if (row < distance) continue;
      const double error =
          plain.target_in_row(table, row, k) - plain.target_in_row(table, row - distance, k);
      if (std::isnan(error)) continue;
      squares += error * error;
      ++count;
    }
    if (count == 0 || 4 * count < target_rows.size()) return datasets::no_value;
    double& error = errors[plain.outputs()[k].target];
    error = std::hypot(error, std::sqrt(squares / static_cast<double>(count)));
  }
  return pooled(errors);
}

std::optional<std::size_t> find_season(const Timeline& timeline, const Layout& layout,
                                       std::span<const std::uint32_t> target_rows,
                                       std::size_t longest) {
  std::vector<std::size_t> periods = calendar_periods(timeline, longest);
  for (std::size_t period = 2; period <= std::min(longest, longest_searched_lag); ++period)
    periods.push_back(period);
  const auto error = [&](std::size_t rows_back) {
    return error_of_repeating(*timeline.table, layout, target_rows, rows_back);
  };
  std::optional<std::size_t> best;
  // It must beat the mean.
  double least =
      layout.is_differenced() ? HUGE_VAL : spread_at(*timeline.table, layout, target_rows);
  for (const std::size_t period : periods) {
    // A forecast must go back to a season that is known by then.
    const double own = error((layout.steps_ahead() + period - 1) / period * period);
    // Half a season back is far worse. A longer period, or one off the calendar, must earn its
    // place.
    if (own < 0.9 * least && error(period) < 0.8 * error(period / 2)) {
      best = period;
      least = own;
    }
  }
  return best;
}

}  // namespace kafbench::choice
