// Files to tables. Every reader throws DataError for a file that it cannot read whole. A cell that
// is not a number is no such error: it becomes its column's fault, in case the column is not used.
#pragma once

#include <datasets/table.hpp>
#include <filesystem>
#include <iosfwd>
#include <optional>
#include <string_view>

namespace kafbench::datasets {

/// What is worked out from the file unless it is set here.
struct ReadOptions {
  std::optional<std::string> sheet;  ///< of a workbook; otherwise the first that has numbers
  std::optional<bool> header;        ///< whether a row names the columns
  std::optional<char> decimal;       ///< '.' or ','
  std::optional<char> separator;     ///< ' ' stands for any run of blanks
  std::size_t skip_rows = 0;         ///< lines to pass over at the top
  std::optional<DateOrder> dates;
  std::vector<std::string> missing;  ///< numbers or texts that stand for no value
  /// Columns whose cells are labels just as they are written, so that NA, 1.1 and 1.10 are three.
  std::vector<std::string> keys;
  /// Whether "20%" and "$5" are numbers even where a column has so few that they could be labels.
  bool amounts = false;

  bool operator==(const ReadOptions&) const = default;
};

/// Reads a workbook, NumPy's arrays, sound, Octave's text or delimited text, whichever the bytes
/// are. `origin` names them in messages. Only a workbook's packed bytes are ever held whole.
Table read_table(std::istream& file, std::string_view origin, const ReadOptions& options = {});
Table read_table(const std::string& bytes, std::string_view origin,
                 const ReadOptions& options = {});

/// The same for a regular file, which may also be a MAT-file.
Table read_file(const std::filesystem::path& path, const ReadOptions& options);

}  // namespace kafbench::datasets
