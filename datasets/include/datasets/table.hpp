#pragma once

#include <limits>
#include <map>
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
  std::vector<double> values;  ///< NaN where a value is missing; empty if none is a number
  /// Why the column cannot be used: the first cell that is not a number. Empty if it can.
  std::string fault;
  bool has_numbers = true;           ///< false if it is empty, or mostly labels or dates
  bool is_unnamed = false;           ///< the header leaves it blank, as over row numbers
  std::vector<std::string> aliases;  ///< what other rows of the header call it, such as its unit

  /// Gaps included.
  [[nodiscard]] bool has_values_of(const Column& other) const;
};

/// Columns of equal length.
struct Table {
  std::vector<Column> columns;
  std::vector<std::string> format;            ///< how the file was understood, in a few phrases
  std::vector<std::string> remarks;           ///< sentences on what was passed over
  std::map<std::string, std::string> unread;  ///< why each such variable of the file is no column

  [[nodiscard]] std::size_t rows() const;

  /// A column by its name; failing that, by its name in any case, by its number from 1, or by an
  /// alias. Throws DataError, calling the table `subject`, unless exactly one fits.
  [[nodiscard]] std::size_t find(const std::string& name, const std::string& subject) const;
};

/// Makes a column's first infinite value its fault, if it has none yet.
void blame_infinity(Column& column, std::string_view origin);

/// Throws DataError, naming `origin`, if a table of this shape is past the limits.
void check_shape(std::size_t rows, std::size_t columns, std::string_view origin);

}  // namespace kafbench::datasets
