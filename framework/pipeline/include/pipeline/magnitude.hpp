#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace kafbench::pipeline {

/// Tells a value that no sensor can have meant: one a million times the largest before it.
///
/// A model cannot unlearn, so a single 3.4e38 from a failed reading would ruin it for good. But a
/// system may also wake from near silence, so such values are believed once they keep coming.
struct Magnitude {
  static constexpr double factor = 1e6;
  static constexpr std::size_t enough = 3;  ///< the first few values may be tiny by chance

  double largest = 0;
  std::size_t seen = 0;    ///< values other than 0, until there are enough
  std::size_t absurd = 0;  ///< lately
  std::size_t calm = 0;    ///< values since the last of those

  [[nodiscard]] bool is_absurd(double value) const {
    return std::abs(value) > factor * largest && seen >= enough;
  }

  /// Takes a value at its word.
  void see(double value) {
    largest = std::max(largest, std::abs(value));
    seen += value != 0 && seen < enough ? 1 : 0;
    ++calm;
  }

  /// Whether it would believe any values up to this size, in any order.
  [[nodiscard]] bool covers(double size) const { return seen >= enough && !is_absurd(size); }

  /// Returns whether the next value is to be believed, and if so sees it.
  bool admits(double value) {
    constexpr std::size_t lasting = 10;
    constexpr std::size_t forgotten_after = 200;
    constexpr double only_a_code = 1e30;
    if (is_absurd(value)) {
      absurd = calm > forgotten_after ? 1 : absurd + 1;
      calm = 0;
      if (absurd < lasting || std::abs(value) >= only_a_code) return false;
      absurd = 0;
    }
    see(value);
    return true;
  }
};

}  // namespace kafbench::pipeline
