#include "cell.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <datasets/names.hpp>
#include <datasets/table.hpp>
#include <optional>

namespace kafbench::datasets {
namespace {

std::optional<double> plain_number(std::string_view text) {
  double value = 0;
  const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value;
}

// Rewrites a plus sign, a Unicode minus, a Fortran exponent and a decimal comma.
std::string plain_spelling(std::string_view text) {
  std::string plain(text.starts_with('+') && !text.starts_with("+-") ? text.substr(1) : text);
  constexpr std::string_view minus = "−";
  for (auto at = plain.find(minus); at != std::string::npos; at = plain.find(minus)) {
    plain.replace(at, minus.size(), 1, '-');
  }
  std::ranges::replace_if(
      plain, [](char c) { return c == 'D' || c == 'd'; }, 'e');
  std::ranges::replace(plain, ',', '.');
  return plain;
}

Cell::Mark mark_of(std::string_view text) {
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos) {
    return text.find('.') == std::string_view::npos ? Cell::Mark::none : Cell::Mark::point;
  }
  const std::size_t first_digit = text.find_first_of("0123456789");
  const bool three_follow =
      text.size() == comma + 4 &&
      text.find_first_not_of("0123456789", comma + 1) == std::string_view::npos;
  const bool group_leads =
      first_digit < comma && comma - first_digit <= 3 && text[first_digit] != '0';
  return three_follow && group_leads ? Cell::Mark::comma_or_thousands : Cell::Mark::comma;
}

}  // namespace

Cell parse_cell(std::string_view text) {
  if (text.empty()) return {Cell::Kind::empty, no_value};
  std::optional<double> value = plain_number(text);
  if (!value) value = plain_number(plain_spelling(text));
  if (value) return {Cell::Kind::number, *value, mark_of(text)};

  constexpr std::array<std::string_view, 5> missing{"na", "nan", "n/a", "#n/a", "?"};
  const bool is_missing = std::ranges::find(missing, lower_case(text)) != missing.end();
  return {is_missing ? Cell::Kind::missing : Cell::Kind::text, no_value};
}

}  // namespace kafbench::datasets
