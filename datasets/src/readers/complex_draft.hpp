#pragma once

#include "complex_cell.hpp"
#include "text_draft.hpp"

namespace kafbench::datasets {

/// The cells of a column that could be complex numbers, while they may still turn out to be labels.
class ComplexDraft {
 public:
  /// `index` counts the table's rows from 0, and `line` the file's from 1.
  void add(std::size_t index, std::size_t line, const ComplexCell& cell, std::string_view text);

  [[nodiscard]] std::size_t cells() const { return cells_; }

  /// Whether they are numbers, in a column that has so many real numbers and other texts besides.
  [[nodiscard]] bool are_numbers(std::size_t real_numbers, std::size_t other_texts) const;

  /// The first that has this decimal mark.
  [[nodiscard]] const Sighting& first_with(char decimal) const {
    return decimal == '.' ? first_point_ : first_comma_;
  }

  /// Puts them among the column's real numbers, and so makes it complex.
  void finish(Column& column) &&;

 private:
  std::vector<std::complex<double>> values_;  // by row, up to the last; NaN for any other cell
  std::size_t cells_ = 0;
  std::size_t sure_cells_ = 0;
  ComplexCell::Evidence best_ = ComplexCell::Evidence::name;
  Sighting first_point_;
  Sighting first_comma_;
};

}  // namespace kafbench::datasets
