#pragma once

#include <datasets/table.hpp>
#include <span>
#include <string_view>

namespace kafbench::datasets {

/// Reads a stream of UTF-8 text a line at a time, with no look ahead. The first row settles the
/// separator. A comma is a decimal mark only between semicolons.
class RowParser {
 public:
  enum class Kind { nothing, header, numbers };

  /// Empty lines and comments are nothing. A first row with no number in it is a header. Throws
  /// DataError, without a place, for any other text.
  Kind parse(std::string_view line);

  /// The latest row of numbers, with NaN for a missing one.
  [[nodiscard]] std::span<const double> values() const { return values_; }

 private:
  char separator_ = 0;
  std::vector<double> values_;
};

}  // namespace kafbench::datasets
