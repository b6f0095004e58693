#pragma once

#include <string_view>

namespace kafbench::datasets {

/// What one field of a file holds.
struct Cell {
  enum class Kind { empty, missing, number, text };
  /// What it shows of the decimal mark. "1.234" and "1,234" could each be in thousands too.
  /// A complex number counts as a number in finding a table's shape, but has no value.
  enum class Mark { none, point, comma, point_or_thousands, comma_or_thousands, complex };

  Kind kind;
  double value;  ///< NaN unless it is a number; where the mark is in doubt, taken as decimal
  Mark mark = Mark::none;
};

/// The end of a message about complex numbers.
inline constexpr std::string_view complex_advice =
    "save the real and imaginary parts as columns of their own, with real(z) and imag(z) or "
    "z.real and z.imag";

/// `text` is already trimmed.
Cell parse_cell(std::string_view text);

}  // namespace kafbench::datasets
