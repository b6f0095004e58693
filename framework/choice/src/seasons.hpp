// After how many rows a series repeats itself.
#pragma once

#include <choice/choice.hpp>

namespace kafbench::choice {

/// Lags are tried one by one up to here. Longer ones must come from the calendar.
inline constexpr std::size_t longest_searched_lag = 200;

/// The rows in a day, a week or a year, where that is a whole number from 2 to `longest`.
std::vector<std::size_t> calendar_periods(const Timeline& timeline, std::size_t longest);

/// The root mean square error of predicting the target in some rows by itself so many rows earlier.
/// With a differenced layout, that is its change. Several targets are pooled. NaN if too few rows
/// have both.
double error_of_repeating(const datasets::Table& table, const Layout& layout,
                          std::span<const std::uint32_t> target_rows, std::size_t rows_back);

/// The period at which that is least, if it is a season and not just the smoothness of a series.
std::optional<std::size_t> find_season(const Timeline& timeline, const Layout& layout,
                                       std::span<const std::uint32_t> target_rows,
                                       std::size_t longest);

}  // namespace kafbench::choice
