#include <fmt/format.h>

#include <base/names.hpp>
#include <cmath>
#include <datasets/row_parser.hpp>

#include "cell.hpp"
#include "complex_cell.hpp"
#include "json_kind.hpp"
#include "missing.hpp"
#include "records.hpp"

namespace kafbench::datasets {
namespace {

char separator_of(std::string_view line) {
  for (const char separator : {';', '\t', ','}) {
    if (line.find(separator) != std::string_view::npos) return separator;
  }
  return blanks;
}

double zero_beside(double real_part) { return std::isnan(real_part) ? no_value : 0; }

}  // namespace

bool RowParser::add_complex(std::string_view field, bool is_first_row) {
  const std::optional<ComplexCell> cell = parse_finite_complex(field);
  if (!cell || (is_first_row && cell->evidence == ComplexCell::Evidence::name)) return false;
  if (takes_ == Takes::real_numbers) {
    if (cell->evidence < ComplexCell::Evidence::likely) return false;
    throw DataError(
        fmt::format("field {} is \"{}\", which is complex, where a real number is needed",
                    values_.size() + 1, field));
  }
  if (cell->mark == Cell::Mark::comma && separator_ != ';') return false;
  while (imaginary_.size() < values_.size())
    imaginary_.push_back(zero_beside(values_[imaginary_.size()]));
  values_.push_back(cell->value.real());
  imaginary_.push_back(cell->value.imag());
  return true;
}

void RowParser::set_missing(std::vector<std::string> codes) {
  missing_ = std::move(codes);
  codes_ = missing_numbers(missing_);
}

bool RowParser::is_missing(std::string_view field) const {
  return !missing_.empty() && (std::ranges::count(missing_, base::trim(field)) > 0 ||
                               is_code(parse_cell(base::trim(field)).value, codes_));
}

RowParser::Kind RowParser::parse(std::string_view line) {
  if (line.find('\0') != std::string_view::npos)
    throw DataError("this is not UTF-8 text; convert it with iconv");
  if (line.starts_with("\xEF\xBB\xBF")) line.remove_prefix(3);
  const bool is_first = separator_ == 0;
  if (is_first && !json_kind(line).empty()) throw DataError("this is JSON lines; send rows of CSV");
  const char separator = is_first ? separator_of(line) : separator_;
  Records records(line, separator, !is_first);
  if (!records.next() || records.fields().empty()) return Kind::nothing;
  if (records.quoting_is_broken())
    throw DataError("a quoted field is not closed where it should end");
  separator_ = separator;

  values_.clear();
  imaginary_.clear();
  std::size_t first_text = 0;  // from 1
  bool has_number = false;
  for (std::string_view field : records.fields()) {
    if (is_missing(field)) field = "";
    if (add_complex(base::trim(field), is_first)) {
      has_number = true;
      continue;
    }
    const Cell cell = parse_cell(base::trim(field));
    // With no look ahead, a spelling that other rows would have to settle is refused.
    const bool stray_comma = field.find(',') != std::string_view::npos &&
                             (separator != ';' || cell.mark == Cell::Mark::point);
    values_.push_back(cell.value);
    if (!imaginary_.empty()) imaginary_.push_back(zero_beside(cell.value));
    has_number = has_number || cell.kind == Cell::Kind::number;
    if (first_text == 0 && (cell.kind == Cell::Kind::text || stray_comma))
      first_text = values_.size();
  }
  if (first_text == 0) return Kind::numbers;
  if (is_first && !has_number) return Kind::header;
  throw DataError(fmt::format("field {} is \"{}\", which is not a finite number", first_text,
                              base::trim(records.fields()[first_text - 1])));
}

}  // namespace kafbench::datasets
