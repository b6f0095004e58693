// Finds where a table's data starts, below any title, header and units.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cell.hpp"

namespace kafbench::datasets {

/// A row with something in it, from the top of a file.
struct OpeningRow {
  std::size_t line;
  std::size_t empty_rows_before;
  std::size_t field_count;         ///< with any empty fields at its end
  std::vector<std::string> texts;  ///< without those
  std::vector<Cell> cells;
  Quoting quoting;
};

/// Positions among the opening rows.
struct Heading {
  std::optional<std::size_t> header;
  std::size_t first_label = 0;  ///< the rows from here up to the data label the columns
  std::size_t first_data = 0;
};

/// Throws DataError, starting with `line_prefix`, for a row that could be a header or data.
Heading find_heading(const std::vector<OpeningRow>& rows, std::optional<bool> has_header,
                     const std::string& line_prefix);

}  // namespace kafbench::datasets
