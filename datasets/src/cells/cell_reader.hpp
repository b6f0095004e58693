#pragma once

#include <datasets/record_parser.hpp>

#include "cell.hpp"
#include "label_book.hpp"

namespace kafbench::datasets {

/// Reads the cells of a known file one at a time, with no look ahead.
///
/// Later rows may come from another program than the file did, so a cell such as "8.215" or
/// "3/1/2024" can have two readings. The file's is taken if the file showed that very habit. If
/// not, a date is read so that it goes on from the file, and anything else is refused.
class CellReader {
 public:
  CellReader(const RecordFormat& format, std::vector<std::size_t> targets);

  /// All throw DataError, without a place.
  double read(std::size_t column, std::string_view text);
  double read(std::size_t column, double number);
  std::complex<double> read_complex(std::size_t column, std::string_view text);
  std::complex<double> read_complex(std::size_t column, std::complex<double> number);

  /// With the labels and the habits that have come up since.
  [[nodiscard]] std::vector<Spelling> spellings() const;

  // RecordParser has a call for each of these.
  std::optional<char> decimal;
  std::optional<DateOrder> dates;
  bool has_other_separator = false;
  double last_time = no_value;
  double step = 0;
  double zone = 0;
  std::vector<std::string> remarks;

 private:
  [[noreturn]] void refuse_complex(std::size_t column, std::string_view text) const;
  double read_label(std::size_t column, const std::string& label);
  [[nodiscard]] std::optional<double> read_amount(std::size_t column, Cell cell,
                                                  std::string_view text) const;
  std::optional<double> read_time(std::size_t column, std::string_view text);
  DateOrder order_for(std::size_t column, const Stamp& stamp, std::string_view text);
  double zone_for(std::size_t column, const Stamp& stamp);
  [[nodiscard]] bool goes_on(double time) const;

  std::vector<std::string> names_;
  std::vector<Spelling> spellings_;
  std::vector<std::string> missing_;
  std::vector<std::complex<double>> codes_;
  std::vector<std::size_t> targets_;
  std::vector<LabelBook> books_;
  std::vector<std::size_t> new_labels_;
  bool has_told_of_zone_ = false;
};

}  // namespace kafbench::datasets
