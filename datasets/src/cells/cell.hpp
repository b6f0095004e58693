#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace kafbench::datasets {

/// What one field of a file holds.
struct Cell {
  enum class Kind { empty, missing, number, text };
  /// What it shows of the decimal mark. "1.234" and "1,234" could each be in thousands too.
  /// A complex number counts as a number in finding a table's shape, but has no value here;
  /// parse_complex() gives that.
  enum class Mark { none, point, comma, point_or_thousands, comma_or_thousands, complex };

  Kind kind;
  double value;  ///< NaN unless it is a number; where the mark is in doubt, taken as decimal
  Mark mark = Mark::none;

  /// Whether a writer with this decimal mark would mean thousands by it.
  [[nodiscard]] bool is_in_thousands(char decimal) const {
    return mark == (decimal == '.' ? Mark::comma_or_thousands : Mark::point_or_thousands);
  }
  /// The real number that such a writer means. Empty if it has the other mark, or is none.
  [[nodiscard]] std::optional<double> with_decimal(char decimal) const;
};

/// Which fields of a row stand in quotes.
struct Quoting {
  bool first = false;
  bool all = false;
};

/// Rewrites a plus sign, a Unicode minus and a Fortran exponent. Whatever can only group thousands
/// becomes a space.
std::string plain_spelling(std::string_view text);

/// `text` is already trimmed.
Cell parse_cell(std::string_view text);

}  // namespace kafbench::datasets
