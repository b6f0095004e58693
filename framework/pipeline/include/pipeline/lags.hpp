#pragma once

#include <span>

namespace kafbench::pipeline {

/// How many lags of a series best predict it `horizon` steps ahead, from 1 to 24.
///
/// Each number of lags is scored by predicting every value from the mean of its three nearest
/// neighbours in those lags. That needs no width or step, and favours no algorithm in particular.
/// The cost is quadratic in the length.
std::size_t choose_lags(std::span<const double> series, std::size_t horizon);

/// Whether a column is a series as it was up to 24 rows before, and at least `least_lag`, as where
/// someone has made the lags themselves. It may have been written to fewer digits.
bool is_lag_of(std::span<const double> series, std::span<const double> column,
               std::size_t least_lag);

}  // namespace kafbench::pipeline
