#pragma once

#include <complex>
#include <datasets/table.hpp>
#include <span>
#include <string>
#include <string_view>

namespace kafbench::datasets {

/// Reads a stream of UTF-8 text a line at a time, with no look ahead. The first row settles the
/// separator. A comma is a decimal mark only between semicolons.
class RowParser {
 public:
  enum class Kind { nothing, header, numbers };
  /// A caller that takes complex numbers must look at imaginary().
  enum class Takes { real_numbers, complex_numbers };

  explicit RowParser(Takes takes = Takes::real_numbers) : takes_(takes) {}

  /// Numbers or texts that stand for no value.
  void set_missing(std::vector<std::string> codes);

  /// Empty lines and comments are nothing. A first row with no number in it is a header. Throws
  /// DataError, without a place, for any other text.
  Kind parse(std::string_view line);

  /// The latest row of numbers, with NaN for a missing one.
  [[nodiscard]] std::span<const double> values() const { return values_; }
  /// Beside those, which are then the real parts. Empty if no cell of the row is written as
  /// complex.
  [[nodiscard]] std::span<const double> imaginary() const { return imaginary_; }

 private:
  /// Whether the field is a complex number, which it has then added to the row.
  bool add_complex(std::string_view field, bool is_first_row);

  [[nodiscard]] bool is_missing(std::string_view field) const;

  Takes takes_;
  std::vector<std::string> missing_;
  std::vector<std::complex<double>> codes_;  // those of them that are numbers
  char separator_ = 0;
  std::vector<double> values_;
  std::vector<double> imaginary_;
};

}  // namespace kafbench::datasets
