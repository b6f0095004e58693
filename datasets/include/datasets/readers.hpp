// Files to tables. Every reader throws DataError for a file that it cannot read whole. A cell that
// is not a number is no such error: it becomes its column's fault, in case the column is not used.
#pragma once

#include <datasets/table.hpp>
#include <optional>
#include <string_view>

namespace kafbench::datasets {

/// What is worked out from the file unless it is set here.
struct ReadOptions {
  std::optional<std::string> sheet;  ///< of a workbook; otherwise the first
  std::optional<bool> header;        ///< whether the first row names the columns
  std::optional<char> decimal;       ///< '.' or ','
};

/// Reads a workbook or delimited text, whichever the bytes are. `origin` names them in messages.
Table read_table(std::string bytes, std::string_view origin, const ReadOptions& options = {});

}  // namespace kafbench::datasets
