#pragma once

#include <complex>
#include <cstdint>
#include <datasets/dates.hpp>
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

/// What a column's cells are. Saved models of format 2 keep these numbers.
enum class Content { numbers, labels, dates, times_of_day, prose };

/// How a column's cells become its values. Dates and times of day become seconds.
struct Spelling {
  Content kind = Content::numbers;
  char decimal = '.';
  DateOrder order = DateOrder::day_first;
  bool ignores_zone = false;
  bool is_key = false;              ///< see ReadOptions::keys
  std::vector<std::string> labels;  ///< a value is a position among these
  std::string unit;                 ///< such as "%" or "€", if its numbers are written with one
  std::optional<double> zone;       ///< of the latest time that gave one, in seconds ahead of UTC

  // What the file showed of its writer's habits. Models from 0.2 have neither.
  std::optional<bool> groups_thousands;
  /// mark_in_date() of a date whose order of day and month mattered. Empty text if none did.
  std::optional<std::string> order_mark;
  bool is_complex = false;  ///< in a RecordFormat: its cells may have an imaginary part
};

struct Column {
  std::string name;            ///< without a header, its number from 1
  std::vector<double> values;  ///< NaN where a value is missing; empty for prose
  /// Why the column cannot be used as numbers: the first cell that is not a number. Empty if it
  /// can.
  std::string fault;
  bool has_numbers = true;           ///< false if it is empty, or mostly labels or dates
  bool is_unnamed = false;           ///< the header leaves it blank, as over row numbers
  std::vector<std::string> aliases;  ///< what other rows of the header call it, such as its unit
  Spelling spelling;
  std::string time_fault;  ///< the first cell among dates or times that is none
  std::string doubt;       ///< a sentence, if the order of its days and months is a guess
  /// What was taken off each time to make it UTC. It may end before the values do.
  std::vector<double> zones;
  /// Every cell that is at fault has left a value that is not finite, so rows without one are
  /// sound.
  bool blames_a_gap = true;
  /// Beside `values`, which then holds the real parts, if the column is complex. A missing value is
  /// NaN in both.
  std::vector<double> imaginary;
  /// Beside `values`, how many rows back the newest one is. It only saves a search, and is mostly
  /// empty; see pipeline/holds.hpp.
  std::vector<std::uint32_t> ages;

  [[nodiscard]] bool is_complex() const { return !imaginary.empty(); }
  [[nodiscard]] std::complex<double> at(std::size_t row) const {
    return {values[row], is_complex() ? imaginary[row] : 0};
  }

  /// Whether its values only stand for its labels. code_two_labels() makes numbers of them.
  [[nodiscard]] bool is_category() const {
    return spelling.kind == Content::labels && !fault.empty();
  }
  /// Gaps included.
  [[nodiscard]] bool has_values_of(const Column& other) const;
};

/// Which of a run's tables it is. A test set of its own has the same system as the training rows,
/// and so shares what is drawn once for a run. What is drawn for each row, it draws afresh.
enum class Part { training, test };

/// How the lines of a file are laid out.
struct Dialect {
  char separator = 0;  ///< 0 unless it is text
  std::size_t lines_above_data = 0;
  bool has_joined_names = false;  ///< from several rows of a header
};

/// The real parts of a column, or its imaginary parts. Much that is done to a real column is done
/// to each lane of a complex one.
struct Lane {
  std::size_t column = 0;
  bool is_imaginary = false;

  bool operator==(const Lane&) const = default;
};

/// Columns of equal length.
struct Table {
  std::vector<Column> columns;
  std::vector<std::string> format;            ///< how the file was understood, in a few phrases
  std::vector<std::string> remarks;           ///< sentences on what was passed over
  std::map<std::string, std::string> unread;  ///< why each such variable of the file is no column
  Dialect dialect;
  std::map<std::string, Column> short_vectors;  ///< those of `unread` that are such
  int sample_rate = 0;                          ///< in Hz, if it is sound

  [[nodiscard]] std::size_t rows() const;

  [[nodiscard]] double at(Lane lane, std::size_t row) const {
    const std::vector<double>& values = (*this)[lane];
    return lane.is_imaginary && values.empty() ? 0 : values[row];
  }
  /// The imaginary lane of a real column is empty.
  [[nodiscard]] const std::vector<double>& operator[](Lane lane) const {
    return lane.is_imaginary ? columns[lane.column].imaginary : columns[lane.column].values;
  }
  [[nodiscard]] std::vector<double>& operator[](Lane lane) {
    return lane.is_imaginary ? columns[lane.column].imaginary : columns[lane.column].values;
  }

  /// A column by its name; failing that, by its name in any case, by its number from 1, or by an
  /// alias. Throws DataError, calling the table `subject`, unless exactly one fits.
  [[nodiscard]] std::size_t find(const std::string& name, const std::string& subject) const;
};

/// The number in such as "59.4%", "$5,941.70" or plain "2.5", with a decimal point.
std::optional<double> amount_in(std::string_view text);

/// Gives a real column imaginary parts of 0. A complex one stays as it is.
void make_complex(Column& column);

/// Makes a column's first infinite value its fault, if it has none yet. A complex value of which
/// one part is infinite, or else missing, first becomes so in both.
void blame_infinity(Column& column, std::string_view origin);

/// Makes a column of exactly two labels usable as numbers: 0 for the first in the alphabet, such as
/// "no", and 1 for the other. Returns whether it was such a column.
bool code_two_labels(Column& column);
/// A sentence that says which is which.
std::string describe_coding(const Column& coded);

/// Each file numbers its labels as it meets them. This gives a column the numbers of `wanted`, and
/// adds any further labels to that.
void renumber_labels(Column& column, Spelling& wanted);

/// Throws DataError, naming `origin`, if a table of this shape is past the limits.
void check_shape(std::size_t rows, std::size_t columns, std::string_view origin);

}  // namespace kafbench::datasets
