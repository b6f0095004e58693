#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace kafbench::base {

/// Of one or more numbers. For an even count it is halfway between the middle two.
inline double median(std::vector<double> values) {
  const auto upper = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), upper, values.end());
  if (values.size() % 2 == 1) return *upper;
  return std::midpoint(*std::max_element(values.begin(), upper), *upper);
}

}  // namespace kafbench::base
