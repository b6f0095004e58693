// From the rows of labels above a table to a name for each column.
#pragma once

#include "heading.hpp"

namespace kafbench::datasets {

/// Cells of a sheet that are shown as one. Both ends count; lines are from 1, and columns from 0.
struct Merge {
  std::size_t first_line;
  std::size_t last_line;
  std::size_t first_column;
  std::size_t last_column;
};

struct ColumnNames {
  std::vector<std::string> names;  ///< empty where there is none
  std::size_t first_row;           ///< the rows that they come from, among the opening rows
  std::size_t last_row;
};

/// The header's texts, with line breaks as spaces. If those leave columns of numbers with no name
/// or with the same one, the rows beside it may settle that: "Inlet" over both "T" and "p" gives
/// "Inlet T" and "Inlet p". A label covers the cells that it is merged with, or in a file without
/// merges the blanks to its right.
ColumnNames name_columns(const std::vector<OpeningRow>& rows, std::size_t header,
                         const Heading& heading, const std::vector<bool>& has_numbers,
                         const std::vector<Merge>& merges);

}  // namespace kafbench::datasets
