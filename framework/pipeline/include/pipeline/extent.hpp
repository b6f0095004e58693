#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace kafbench::pipeline {

/// The least and the greatest of some values, and whether only rounding parts them.
class Extent {
 public:
  /// `source` is the number in the file that the value comes from. The two differ for a change from
  /// row to row, whose rounding is that of the level. A missing value is passed over.
  void add(double value, double source) {
    if (std::isnan(value)) return;
    low_ = std::min(low_, value);
    high_ = std::max(high_, value);
    largest_source_ = std::max(largest_source_, std::abs(source));
    if (distinct_.size() <= few && std::ranges::count(distinct_, value) == 0)
      distinct_.push_back(value);
  }

  void add(const Extent& other) {
    for (const double value : other.distinct_) add(value, other.largest_source_);
    low_ = std::min(low_, other.low_);
    high_ = std::max(high_, other.high_);
  }

  [[nodiscard]] double low() const { return low_; }
  [[nodiscard]] double high() const { return high_; }

  [[nodiscard]] bool has_few_values() const { return distinct_.size() <= few; }

  /// Values up to this far apart may be one value, rounded in different ways. That is the last few
  /// digits of a double; or the last bits of a float, if the values are only two or three.
  [[nodiscard]] double rounding() const {
    const double in_single = has_few_values() ? 3e-7 * std::abs(high_) : 0;
    return std::max(3e-14 * largest_source_, in_single);
  }

  [[nodiscard]] bool is_constant() const { return distinct_.empty() || high_ - low_ <= rounding(); }

 private:
  static constexpr std::size_t few = 3;

  double low_ = HUGE_VAL;
  double high_ = -HUGE_VAL;
  double largest_source_ = 0;
  std::vector<double> distinct_;  // until there are more than a few
};

}  // namespace kafbench::pipeline
