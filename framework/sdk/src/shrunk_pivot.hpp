#pragma once

#include <algorithm>
#include <limits>

namespace kafbench {

/// factor · pivot, but not below the floor, nor above what it was. It never reaches 0.
inline double shrunk_pivot(double pivot, double factor, double floor) {
  return std::min(std::max(factor * pivot, std::max(floor, std::numeric_limits<double>::min())),
                  pivot);
}

}  // namespace kafbench
