#include "complex_cell.hpp"

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <algorithm>
#include <base/names.hpp>
#include <datasets/complex_text.hpp>

namespace kafbench::datasets {
namespace {

using Evidence = ComplexCell::Evidence;

// A number with its signs. In "1-i" the second has no digits, and is −1.
struct Term {
  double value = 1;
  bool has_sign = false;
  bool has_digits = false;
};

// Moves `rest` past it. Older NumPy writes a negative imaginary part as "+-2j".
Term take_term(std::string_view& rest) {
  Term term;
  for (const char sign : {'+', '-'}) {
    if (!rest.starts_with(sign)) continue;
    term = {sign == '-' ? -1.0 : 1.0, true};
    rest = base::trim(rest.substr(1));
  }
  if (rest.empty() || rest.starts_with('-')) return term;
  double size = 0;
  const char* end = fast_float::from_chars(rest.data(), rest.data() + rest.size(), size).ptr;
  if (end == rest.data()) return term;
  rest = base::trim(rest.substr(static_cast<std::size_t>(end - rest.data())));
  return {term.value * size, term.has_sign, true};
}

// Takes the imaginary unit off the end, and returns its first letter; or 0 if there is none.
char take_unit(std::string_view& text) {
  for (const std::string_view unit : {"j", "i", "J", "I", "im"}) {
    if (!text.ends_with(unit)) continue;
    text.remove_suffix(unit.size());
    return unit[0];
  }
  return 0;
}

Evidence evidence_without_real_part(const Term& term, char unit, Cell::Mark mark) {
  if (!term.has_digits) return term.has_sign ? Evidence::faint : Evidence::name;
  if (unit == 'J' || unit == 'I' || !std::isfinite(term.value)) return Evidence::faint;
  return mark == Cell::Mark::point ? Evidence::sure : Evidence::possible;
}

}  // namespace

std::optional<ComplexCell> parse_complex(std::string_view text) {
  if (text.empty() || (text.back() >= '0' && text.back() <= '9')) return std::nullopt;
  const bool has_brackets = text.starts_with('(') && text.ends_with(')');
  if (has_brackets) text = base::trim(text.substr(1, text.size() - 2));
  const char unit = take_unit(text);
  if (unit == 0 || text.size() > 400) return std::nullopt;

  std::string plain = plain_spelling(text);
  const bool has_point = plain.find('.') != std::string::npos;
  const bool has_comma = plain.find(',') != std::string::npos;
  if (has_point && has_comma) return std::nullopt;
  const Cell::Mark dot = has_point ? Cell::Mark::point : Cell::Mark::none;
  const Cell::Mark mark = has_comma ? Cell::Mark::comma : dot;
  std::ranges::replace(plain, ',', '.');

  std::string_view rest = plain;
  const Term first = take_term(rest);
  if (rest.empty()) {
    const Evidence evidence = evidence_without_real_part(first, unit, mark);
    const bool is_bracketed_number = has_brackets && evidence == Evidence::possible;
    return ComplexCell{{0, first.value}, mark, is_bracketed_number ? Evidence::likely : evidence};
  }
  const Term second = take_term(rest);
  if (!first.has_digits || !second.has_sign || !rest.empty()) return std::nullopt;
  return ComplexCell{
      {first.value, second.value}, mark, second.has_digits ? Evidence::sure : Evidence::likely};
}

std::optional<ComplexCell> parse_finite_complex(std::string_view text) {
  const std::optional<ComplexCell> cell = parse_complex(text);
  return cell && cell->is_finite() ? cell : std::nullopt;
}

std::optional<std::complex<double>> complex_in(std::string_view text) {
  const std::optional<ComplexCell> cell = parse_finite_complex(base::trim(text));
  if (!cell || !cell->fits('.') || cell->evidence == Evidence::name) return std::nullopt;
  return cell->value;
}

std::string complex_text(std::complex<double> number) {
  return fmt::format("{}{:+}j", number.real(), number.imag());
}

std::string value_text(std::complex<double> number, int digits) {
  return fmt::format("{:.{}g}", number.real(), digits) +
         (number.imag() == 0 ? "" : fmt::format("{:+.{}g}j", number.imag(), digits));
}

}  // namespace kafbench::datasets
