#pragma once

#include <complex>
#include <datasets/table.hpp>
#include <functional>
#include <memory>
#include <span>

namespace kafbench::datasets {

class CellReader;

/// What was learned of a file by reading it whole, so that later lines can be read one at a time.
struct RecordFormat {
  Dialect dialect;
  std::vector<std::string> names;   ///< of all its columns
  std::vector<Spelling> spellings;  ///< beside them
  std::vector<std::string> missing;

  /// Only the labels of the `needed` columns are kept.
  static RecordFormat of(const Table& table, const std::vector<std::size_t>& needed,
                         const std::vector<std::string>& missing);

  [[nodiscard]] bool has_complex_column() const;
};

/// A header that does not fit, after which no row could be read rightly.
struct HeaderError : DataError {
  using DataError::DataError;
};

/// Reads further lines of a known file. A header may put the columns in another order, or leave out
/// those that are not needed. A cell is read as the file wrote it; see CellReader for the doubts.
class RecordParser {
 public:
  /// Only the `needed` columns and the targets are read. A row or a header may lack any target.
  RecordParser(RecordFormat format, std::vector<std::size_t> needed,
               const std::vector<std::size_t>& targets);
  RecordParser(const RecordParser&) = delete;
  RecordParser& operator=(const RecordParser&) = delete;
  ~RecordParser();

  /// A header that has no target may lack these too.
  void spare_forecasts(std::vector<std::size_t> columns) { spared_ = std::move(columns); }

  /// What the user says of the rows to come, in place of what the file showed.
  void prescribe(std::optional<char> decimal, std::optional<DateOrder> dates);
  /// The rows to come go on from this time, in steps of so many seconds.
  void go_on_from(double time, double step);

  /// Calls `take` with each row that this line settles: a value for every column, as a Table would
  /// have it, and then its zone. If the format has a complex column, an imaginary part for every
  /// column comes after those, which is 0 for a real column. An empty line in a single column is a
  /// gap, but only once a row follows. Throws DataError, without a place.
  void parse(std::string_view line, const std::function<void(std::span<const double>)>& take);

  /// One cell, for a caller that has its rows in columns already. All throw DataError.
  double read_cell(std::size_t column, std::string_view text);
  double read_number(std::size_t column, double number);
  /// The same for any column. In a real one, text that is written as complex is an error, and so is
  /// a number whose imaginary part is not 0.
  std::complex<double> read_complex_cell(std::size_t column, std::string_view text);
  std::complex<double> read_complex_number(std::size_t column, std::complex<double> number);

  /// Of the times that were read since the last call, in seconds ahead of UTC.
  double take_zone();
  /// Sentences on what it has had to assume or has never met, since the last call.
  std::vector<std::string> take_remarks();

  /// With the labels that have come up since.
  [[nodiscard]] RecordFormat format() const;

 private:
  using Fields = std::vector<std::string_view>;

  [[nodiscard]] char separator_for(std::string_view line) const;
  [[nodiscard]] bool looks_like_row(const Fields& fields) const;
  bool take_header(const Fields& fields);
  [[nodiscard]] std::size_t least_fields() const;
  void read_row(const Fields& fields);
  void put(std::size_t column, std::complex<double> value);

  RecordFormat format_;
  std::vector<std::size_t> needed_;  // the targets are last
  std::size_t inputs_ = 0;           // how many come before those
  std::vector<std::size_t> places_;  // beside them, among the fields
  std::vector<std::size_t> spared_;
  std::size_t width_;
  std::unique_ptr<CellReader> cells_;
  std::vector<double> values_;
  std::size_t lines_ = 0;
  std::size_t empty_lines_ = 0;
  char header_separator_ = 0;
  char separator_ = 0;  // from the first row on
};

}  // namespace kafbench::datasets
