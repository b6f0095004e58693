#pragma once

#include <limits>
#include <stdexcept>
#include <string>
#include <vector>

namespace kafbench::datasets {

/// Data that cannot be read or used. The message names the file, the place and the cause.
class DataError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

struct Column {
  std::string name;            ///< without a header, its number from 1
  std::vector<double> values;  ///< NaN where a value is missing
  /// Why the column cannot be used: the first cell that is not a number. Empty if it can.
  std::string fault;
  bool has_numbers = true;  ///< false for a column of labels or dates, or an empty one
  bool is_unnamed = false;  ///< the header leaves it blank, as over row numbers
};

/// Columns of equal length.
struct Table {
  std::vector<Column> columns;

  [[nodiscard]] std::size_t rows() const { return columns.empty() ? 0 : columns[0].values.size(); }
};

}  // namespace kafbench::datasets
