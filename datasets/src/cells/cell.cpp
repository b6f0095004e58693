#include "cell.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <base/names.hpp>
#include <cmath>
#include <datasets/table.hpp>
#include <optional>

#include "complex_cell.hpp"

namespace kafbench::datasets {
namespace {

using Mark = Cell::Mark;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::optional<double> plain_number(std::string_view text) {
  double value = 0;
  const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value))
    return std::nullopt;
  return value;
}

// Whether these are digits in groups of three, such as 12,345,678.
bool is_grouped(std::string_view whole, char separator) {
  if (whole.starts_with('-')) whole.remove_prefix(1);
  if (whole.size() < 5 || whole.size() % 4 == 0 || whole[0] == '0') return false;
  for (std::size_t i = 0; i < whole.size(); ++i) {
    if ((whole.size() - i) % 4 == 0 ? whole[i] != separator : !is_digit(whole[i])) return false;
  }
  return true;
}

// The number, if `decimal` is its decimal mark.
std::optional<double> number_with(std::string text, char decimal) {
  const std::size_t mark = text.find(decimal);
  for (const char separator : {decimal == '.' ? ',' : '.', ' '}) {
    const std::size_t last = text.rfind(separator);
    if (last == std::string::npos) continue;
    if (last > mark || !is_grouped(std::string_view(text).substr(0, mark), separator))
      return std::nullopt;
    std::erase(text, separator);
    if (text.find_first_of(decimal == '.' ? ", " : ". ") != std::string::npos) return std::nullopt;
    break;
  }
  std::ranges::replace(text, ',', '.');
  return plain_number(text);
}

// One that could as well be a label or a name is text here, and its column decides.
std::optional<Cell> as_complex(std::string_view text) {
  const std::optional<ComplexCell> cell = parse_complex(text);
  if (!cell || cell->evidence < ComplexCell::Evidence::likely || cell->is_infinite())
    return std::nullopt;
  return cell->is_finite() ? Cell{Cell::Kind::number, no_value, Mark::complex}
                           : Cell{Cell::Kind::missing, no_value};
}

}  // namespace

std::string plain_spelling(std::string_view text) {
  std::string plain(text.starts_with('+') && !text.starts_with("+-") ? text.substr(1) : text);
  for (const auto& [from, to] : {std::pair<std::string_view, char>{"−", '-'},
                                 {"\u00A0", ' '},
                                 {"\u202F", ' '},
                                 {"\u2009", ' '},
                                 {"’", ' '},
                                 {"'", ' '},
                                 {"D", 'e'},
                                 {"d", 'e'}}) {
    for (auto at = plain.find(from); at != std::string::npos; at = plain.find(from, at))
      plain.replace(at, from.size(), 1, to);
  }
  return plain;
}

std::optional<double> Cell::with_decimal(char decimal) const {
  if (kind != Kind::number || mark == Mark::complex ||
      mark == (decimal == '.' ? Mark::comma : Mark::point))
    return std::nullopt;
  return is_in_thousands(decimal) ? std::round(1000 * value) : value;
}

Cell parse_cell(std::string_view text) {
  if (text.empty()) return {Cell::Kind::empty, no_value};
  if (const auto value = plain_number(text)) {
    if (text.find('.') == std::string_view::npos) return {Cell::Kind::number, *value};
    return {Cell::Kind::number, *value,
            text.size() <= 8 && is_grouped(text, '.') ? Mark::point_or_thousands : Mark::point};
  }
  if (const std::optional<Cell> complex = as_complex(text)) return *complex;
  const std::string plain = text.size() <= 400 ? plain_spelling(text) : "";
  const auto with_point = number_with(plain, '.');
  const auto with_comma = number_with(plain, ',');
  if (with_point && with_comma) {
    if (plain.find(',') != std::string::npos)
      return {Cell::Kind::number, *with_comma, Mark::comma_or_thousands};
    return {Cell::Kind::number, *with_point,
            plain.find('.') != std::string::npos ? Mark::point_or_thousands : Mark::none};
  }
  if (with_point) return {Cell::Kind::number, *with_point, Mark::point};
  if (with_comma) return {Cell::Kind::number, *with_comma, Mark::comma};

  constexpr std::array<std::string_view, 6> missing{"null", "na", "nan", "n/a", "#n/a", "?"};
  const bool is_missing = std::ranges::find(missing, base::lower_case(text)) != missing.end();
  return {is_missing ? Cell::Kind::missing : Cell::Kind::text, no_value};
}

}  // namespace kafbench::datasets
