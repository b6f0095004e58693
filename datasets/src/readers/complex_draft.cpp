#include "complex_draft.hpp"

#include <algorithm>

namespace kafbench::datasets {

void ComplexDraft::add(std::size_t index, std::size_t line, const ComplexCell& cell,
                       std::string_view text) {
  values_.resize(index, no_value);
  values_.push_back(cell.value);
  ++cells_;
  sure_cells_ += cell.evidence == ComplexCell::Evidence::sure ? 1 : 0;
  best_ = std::max(best_, cell.evidence);
  if (cell.mark == Cell::Mark::point) first_point_.see(line, text);
  if (cell.mark == Cell::Mark::comma) first_comma_.see(line, text);
}

bool ComplexDraft::are_numbers(std::size_t real_numbers, std::size_t other_texts) const {
  using enum ComplexCell::Evidence;
  if (best_ == sure) return real_numbers + sure_cells_ >= other_texts;
  // A column that is mostly such as 2j and 3j holds labels.
  return other_texts == 0 && (best_ == likely || (best_ == possible && real_numbers >= cells_));
}

void ComplexDraft::finish(Column& column) && {
  make_complex(column);
  for (std::size_t row = 0; row < values_.size(); ++row) {
    if (std::isnan(values_[row].real())) continue;
    column.values[row] = values_[row].real();
    column.imaginary[row] = values_[row].imag();
  }
  values_ = {};
}

}  // namespace kafbench::datasets
