#pragma once

#include <span>

namespace kafbench::datasets {

/// How many lags of a series best predict it `horizon` steps ahead, from 1 to 24.
///
/// Each number of lags is scored by predicting every value from the mean of its three nearest
/// neighbours in those lags. That needs no width or step, and favours no algorithm in particular.
/// The cost is quadratic in the length.
std::size_t choose_lags(std::span<const double> series, std::size_t horizon);

}  // namespace kafbench::datasets
