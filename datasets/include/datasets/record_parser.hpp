#pragma once

#include <datasets/table.hpp>
#include <functional>
#include <memory>
#include <span>

namespace kafbench::datasets {

class LabelBook;

/// What was learned of a file by reading it whole, so that later lines can be read one at a time.
struct RecordFormat {
  Dialect dialect;
  std::vector<std::string> names;   ///< of all its columns
  std::vector<Spelling> spellings;  ///< beside them
  std::vector<std::string> missing;

  /// Only the labels of the `needed` columns are kept.
  static RecordFormat of(const Table& table, const std::vector<std::size_t>& needed,
                         const std::vector<std::string>& missing);
};

/// Reads further lines of a known file. Unlike RowParser it guesses nothing but a header, which may
/// put the columns in another order, or leave out those that are not needed.
class RecordParser {
 public:
  /// Only the `needed` columns and the target are read. A row may lack the target.
  RecordParser(RecordFormat format, std::vector<std::size_t> needed, std::size_t target);
  RecordParser(const RecordParser&) = delete;
  RecordParser& operator=(const RecordParser&) = delete;
  ~RecordParser();

  /// Calls `take` with each row that this line settles: a value for every column, as a Table would
  /// have it. An empty line in a single column is a gap, but only once a row follows. Throws
  /// DataError, without a place.
  void parse(std::string_view line, const std::function<void(std::span<const double>)>& take);

  /// One cell, for a caller that has its rows in columns already. Both throw DataError.
  double read_cell(std::size_t column, std::string_view text);
  double read_number(std::size_t column, double number);

  /// With the labels that have come up since.
  [[nodiscard]] RecordFormat format() const;

 private:
  using Fields = std::vector<std::string_view>;

  [[nodiscard]] char separator_for(std::string_view line) const;
  [[nodiscard]] bool looks_like_row(const Fields& fields) const;
  bool take_header(const Fields& fields);
  void read_row(const Fields& fields);

  RecordFormat format_;
  std::vector<std::size_t> needed_;  // the target is last
  std::vector<std::size_t> places_;  // beside them, among the fields
  std::size_t width_;
  std::vector<std::unique_ptr<LabelBook>> books_;
  std::vector<double> codes_;
  std::vector<double> values_;
  std::size_t lines_ = 0;
  std::size_t empty_lines_ = 0;
  char separator_ = 0;  // from the first row on
};

}  // namespace kafbench::datasets
