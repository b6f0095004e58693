// The hours in which a series never has rows, as a shop has none at night.
//
// Taken for gaps, they would leave each morning without lags, and the series without a season. So
// they are not counted, and the first row of a day follows the last of the day before.
#pragma once

#include <vector>

namespace kafbench::pipeline {

struct Closures {
  struct Stretch {
    double start = 0;  ///< in seconds from `origin`, within a week
    double end = 0;
  };

  double origin = 0;  ///< a time in the first step of a Monday
  std::vector<Stretch> stretches;

  /// From the sorted times of each series, which are so many seconds apart. `closed_days` has a bit
  /// for each weekday that is known to be closed. It has no stretches unless some further hours
  /// are.
  static Closures of(const std::vector<std::vector<double>>& series, double step,
                     unsigned closed_days);

  /// The seconds that are closed from the origin to this time.
  [[nodiscard]] double before(double time) const;
};

}  // namespace kafbench::pipeline
