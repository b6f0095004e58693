// Curves that are computed from those that an entry stores.
#pragma once

#include <results/bands.hpp>

namespace kafbench::results {

/// How many points of Entry::errors the suite's smoothing takes in. 0 if it asks for none.
std::size_t smoothing_window(const Presentation& presentation, std::size_t error_width);

/// The mean of each point and those before it, up to `window` in all.
Curve trailing_means(const Curve& curve, std::size_t window);

struct Erle {
  double decibels;
  std::optional<Interval> band;
};
/// The power of the scored signal over that of the error, in each bin. Empty unless the suite asked
/// for the ERLE.
std::vector<Erle> erle_curve(const Dataset& dataset, const Entry& entry);

}  // namespace kafbench::results
