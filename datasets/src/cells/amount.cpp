#include "amount.hpp"

#include <array>
#include <base/names.hpp>
#include <datasets/table.hpp>

namespace kafbench::datasets {
namespace {

// Where one ends with another, the longer comes first.
constexpr auto units = std::to_array<std::string_view>(
    {"%",   "‰", "US$", "R$", "A$", "C$", "$",  "€",  "£",   "¥",   "￥",  "₹",  "₩",
     "₽", "₺", "元",  "円", "원", "zł", "Kč", "kr", "USD", "EUR", "GBP", "CHF"});

std::string_view without_blanks_around(std::string_view text) {
  constexpr std::string_view narrow = "\u202F";
  if (text.starts_with(narrow)) text.remove_prefix(narrow.size());
  if (text.ends_with(narrow)) text.remove_suffix(narrow.size());
  return base::trim(text);
}

}  // namespace

std::optional<Amount> parse_amount(std::string_view text) {
  // Accounts have brackets in place of a minus.
  const bool has_brackets = text.starts_with('(') && text.ends_with(')');
  const bool is_negative = has_brackets || text.starts_with('-');
  if (is_negative || text.starts_with('+')) text.remove_prefix(1);
  if (has_brackets) text.remove_suffix(1);
  for (const std::string_view unit : units) {
    const bool is_before = text.starts_with(unit) && unit != "%";
    if (!is_before && !text.ends_with(unit)) continue;
    Cell cell = parse_cell(
        without_blanks_around(text.substr(is_before ? unit.size() : 0, text.size() - unit.size())));
    if (cell.kind != Cell::Kind::number || cell.mark == Cell::Mark::complex ||
        (is_negative && cell.value < 0))
      return std::nullopt;
    if (is_negative) cell.value = -cell.value;
    return Amount{cell, unit};
  }
  return std::nullopt;
}

std::optional<double> amount_in(std::string_view text) {
  const std::optional<Amount> amount = parse_amount(text);
  const Cell cell = amount ? amount->cell : parse_cell(text);
  return cell.kind == Cell::Kind::number ? cell.with_decimal('.') : std::nullopt;
}

}  // namespace kafbench::datasets
