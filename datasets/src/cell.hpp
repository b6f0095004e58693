#pragma once

#include <string_view>

namespace kafbench::datasets {

/// What one field of a file holds.
struct Cell {
  enum class Kind { empty, missing, number, text };
  /// The decimal mark that was seen. In "1,234" the comma could also group thousands.
  enum class Mark { none, point, comma, comma_or_thousands };

  Kind kind;
  double value;  ///< NaN unless it is a number
  Mark mark = Mark::none;
};

/// `text` is already trimmed. A comma is read as a decimal mark; the caller judges whether it is.
Cell parse_cell(std::string_view text);

}  // namespace kafbench::datasets
