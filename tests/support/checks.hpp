#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <limits>
#include <span>
#include <string>
#include <vector>

/// Checks that `text` has `part` in it, and shows both if it does not.
#define CHECK_CONTAINS(text, part)                                                     \
  do {                                                                                 \
    const std::string whole_text(text);                                                \
    const std::string wanted_part(part);                                               \
    CHECK_MESSAGE(whole_text.find(wanted_part) != std::string::npos, "\"", whole_text, \
                  "\" should have \"", wanted_part, "\"");                             \
  } while (false)

namespace kafbench::test {

/// Equals whatever is within a share of `value`. Use it for doctest's Approx, which takes the share
/// of 1 + |value|, so that 2% of 0.09 lets 24% through.
inline doctest::Approx about(double value, double share = 1e-5) {
  return doctest::Approx(value).epsilon(share).scale(std::numeric_limits<double>::min());
}

/// The message of what `action` throws.
template <class Action>
std::string error_of(const Action& action) {
  try {
    action();
  } catch (const std::exception& error) {
    return error.what();
  }
  return "(nothing was thrown)";
}

/// Infinite if the lengths differ, if there is nothing to compare, or if any entry is NaN.
inline double largest_difference(std::span<const double> a, std::span<const double> b) {
  if (a.size() != b.size() || a.empty()) return HUGE_VAL;
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const double difference = std::abs(a[i] - b[i]);
    if (std::isnan(difference)) return HUGE_VAL;
    if (difference > largest) largest = difference;
  }
  return largest;
}

}  // namespace kafbench::test
