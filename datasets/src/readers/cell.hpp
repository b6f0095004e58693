#pragma once

#include <string_view>

namespace kafbench::datasets {

/// What one field of a file holds.
struct Cell {
  enum class Kind { empty, missing, number, text };
  /// What it shows of the decimal mark. "1.234" and "1,234" could each be in thousands too.
  enum class Mark { none, point, comma, point_or_thousands, comma_or_thousands };

  Kind kind;
  double value;  ///< NaN unless it is a number; where the mark is in doubt, taken as decimal
  Mark mark = Mark::none;
};

/// `text` is already trimmed.
Cell parse_cell(std::string_view text);

}  // namespace kafbench::datasets
