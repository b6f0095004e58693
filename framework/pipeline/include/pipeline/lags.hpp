#pragma once

#include <span>

namespace kafbench::pipeline {

/// Whether a column is a series as it was up to 24 rows before, and at least `least_lag`, as where
/// someone has made the lags themselves. It may have been written to fewer digits.
bool is_lag_of(std::span<const double> series, std::span<const double> column,
               std::size_t least_lag);

/// The same up to a factor and an offset, as where they have also standardised it.
bool is_scaled_lag_of(std::span<const double> series, std::span<const double> column,
                      std::size_t least_lag);

}  // namespace kafbench::pipeline
