#include "table_builder.hpp"

#include <fmt/format.h>

#include <datasets/names.hpp>

namespace kafbench::datasets {

TableBuilder::TableBuilder(std::string origin, std::string row_prefix, ReadOptions options)
    : origin_(std::move(origin)),
      row_prefix_(std::move(row_prefix)),
      options_(std::move(options)) {}

void TableBuilder::add_row(std::size_t number, std::span<const std::string_view> fields) {
  while (!fields.empty() && trim(fields.back()).empty()) fields = fields.first(fields.size() - 1);
  if (fields.empty()) return add_empty_rows(1);

  while (drafts_.size() < fields.size()) drafts_.push_back({std::vector(rows_, no_value)});
  if (first_row_number_ == 0) {
    first_row_number_ = number;
    for (const std::string_view field : fields) first_row_.emplace_back(trim(field));
  } else {
    if (drafts_.size() == 1) drafts_[0].values.resize(rows_ += empty_rows_, no_value);
    for (std::size_t i = 0; i < drafts_.size(); ++i) {
      const double value = i < fields.size() ? note(drafts_[i], number, trim(fields[i])) : no_value;
      drafts_[i].values.push_back(value);
    }
    ++rows_;
  }
  empty_rows_ = 0;
}

double TableBuilder::note(Draft& draft, std::size_t row, std::string_view field) {
  const auto sight = [&](Sighting& first) {
    if (!first || row < first.row) first = {row, std::string(field)};
  };
  const Cell cell = parse_cell(field);
  if (cell.kind == Cell::Kind::text) sight(draft.text);
  if (cell.kind != Cell::Kind::number) return no_value;
  draft.has_numbers = true;
  if (cell.mark != Cell::Mark::none)
    sight(cell.mark == Cell::Mark::point ? draft.point : draft.comma);
  comma_is_decimal_ = comma_is_decimal_ || cell.mark == Cell::Mark::comma;
  return cell.value;
}

// A header has text above numbers. A row with both text and numbers there could be either.
bool TableBuilder::first_row_is_header() const {
  if (options_.header) return *options_.header;
  const std::string* text = nullptr;
  const std::string* number = nullptr;
  bool any_numbers = false;
  for (std::size_t i = 0; i < first_row_.size(); ++i) {
    const Cell::Kind kind = parse_cell(first_row_[i]).kind;
    any_numbers = any_numbers || kind == Cell::Kind::number;
    if (!drafts_[i].has_numbers) continue;
    if (kind == Cell::Kind::text) text = &first_row_[i];
    if (kind == Cell::Kind::number) number = &first_row_[i];
  }
  if (text != nullptr && number != nullptr) {
    throw DataError(fmt::format(
        "{}{}: this row has both \"{}\" and \"{}\", so it could be a header or data; set header = "
        "true or header = false",
        row_prefix_, first_row_number_, *text, *number));
  }
  return !any_numbers && (text != nullptr || parse_cell(first_row_[0]).kind == Cell::Kind::text);
}

std::string TableBuilder::fault(const Draft& draft, const std::string& name) const {
  const auto message = [&](const Sighting& cell, std::string_view cause) {
    return fmt::format("{}{}: column \"{}\" has \"{}\", {}", row_prefix_, cell.row, name, cell.text,
                       cause);
  };
  if (draft.text) return message(draft.text, "which is not a finite number");
  if (!draft.has_numbers) return fmt::format("{}: column \"{}\" has no numbers", origin_, name);
  if (draft.point && options_.decimal == ',') {
    return message(draft.point, "but the decimal mark is a comma; remove any thousands separators");
  }
  if (draft.comma && (draft.point || options_.decimal == '.')) {
    return message(draft.comma, "but the decimal mark is a point; remove any thousands separators");
  }
  if (draft.comma && !comma_is_decimal_ && !options_.decimal) {
    return message(draft.comma,
                   "whose comma could mark decimals or thousands; set decimal = \",\" for the "
                   "first, or remove the separators");
  }
  return {};
}

Table TableBuilder::finish() && {
  if (first_row_number_ == 0) throw DataError(fmt::format("{}: there is no data", origin_));
  const bool header = first_row_is_header();
  if (header && rows_ == 0) throw DataError(fmt::format("{}: there is only a header", origin_));

  first_row_.resize(drafts_.size());
  if (!header) {
    for (std::size_t i = 0; i < drafts_.size(); ++i) {
      const double value = note(drafts_[i], first_row_number_, first_row_[i]);
      drafts_[i].values.insert(drafts_[i].values.begin(), value);
    }
  }
  Table table;
  for (std::size_t i = 0; i < drafts_.size(); ++i) {
    const std::string name =
        header && !first_row_[i].empty() ? first_row_[i] : std::to_string(i + 1);
    table.columns.push_back({name, std::move(drafts_[i].values), fault(drafts_[i], name),
                             drafts_[i].has_numbers, header && first_row_[i].empty()});
  }
  return table;
}

}  // namespace kafbench::datasets
