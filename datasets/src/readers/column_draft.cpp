#include "column_draft.hpp"

#include <fmt/format.h>

#include <base/names.hpp>
#include <cmath>

namespace kafbench::datasets {

void ColumnDraft::add(std::size_t index, std::size_t line, const Cell& cell,
                      std::string_view text) {
  if (is_key_ ? cell.kind != Cell::Kind::empty : cell.kind == Cell::Kind::text) {
    ++texts_;
    first_text_.see(line, text);
    text_.add(index, line, base::trim(text), /*may_be_time=*/!is_key_);
    return;
  }
  if (cell.kind != Cell::Kind::number) return;
  ++numbers_;
  values_.resize(index, no_value);
  values_.push_back(cell.value);
  marks_.at(static_cast<std::size_t>(cell.mark)).see(line, text);
  first_number_.see(line, text);
  if (cell.mark == Cell::Mark::point_or_thousands || cell.mark == Cell::Mark::comma_or_thousands) {
    auto& doubtful =
        cell.mark == Cell::Mark::point_or_thousands ? doubtful_points_ : doubtful_commas_;
    doubtful.resize(index);
    doubtful.push_back(true);
  }
}

bool ColumnDraft::proves(char decimal) const {
  return numbers_ >= texts_ &&
         static_cast<bool>(first(decimal == '.' ? Cell::Mark::point : Cell::Mark::comma));
}

// With nothing else to go by, "1.234" has a decimal point, and "1,234" stays in doubt.
std::optional<char> ColumnDraft::decimal(std::optional<char> chosen,
                                         std::optional<char> usual) const {
  if (chosen) return chosen;
  if (proves('.') || proves(',')) return proves('.') ? '.' : ',';
  if (usual) return usual;
  return first(Cell::Mark::comma_or_thousands) ? std::nullopt : std::optional('.');
}

Column ColumnDraft::finish(std::string name, std::size_t rows, const ReadOptions& options,
                           std::optional<char> usual, const std::string& origin,
                           const std::string& line_prefix) && {
  Column column{.name = std::move(name), .has_numbers = has_numbers()};
  const auto accusation = [&](const Sighting& cell, std::string_view cause) {
    return fmt::format("{}{}: column \"{}\" has \"{}\", {}", line_prefix, cell.line, column.name,
                       cell.text, cause);
  };
  const auto blame = [&](const Sighting& cell, std::string_view cause) {
    if (cell && column.fault.empty()) column.fault = accusation(cell, cause);
  };
  blame(first(Cell::Mark::complex), fmt::format("which is complex; {}", complex_advice));
  blame(first_text_, "which is not a finite number");
  if (texts_ > numbers_) {
    column.spelling.is_key = is_key_;
    column.values = std::move(values_);
    const Sighting stray = std::move(text_).finish(column, rows, options.dates);
    if (column.spelling.kind == Content::prose) column.values.clear();
    if (column.spelling.kind != Content::labels && (stray || first_number_))
      column.time_fault =
          accusation(stray ? stray : first_number_, "which is no time like the others");
    return column;
  }
  if (numbers_ == 0) {
    column.fault = fmt::format("{}: column \"{}\" has no numbers", origin, column.name);
    return column;
  }

  const std::optional<char> mark = decimal(options.decimal, usual);
  column.spelling.decimal = mark.value_or('.');
  if (mark == '.') blame(first(Cell::Mark::comma), "but its decimal mark is a point");
  if (mark == ',') blame(first(Cell::Mark::point), "but its decimal mark is a comma");
  if (!mark)
    blame(first(Cell::Mark::comma_or_thousands),
          R"(whose comma could mark decimals or thousands; set decimal (--decimal) to "," or ".")");
  const std::vector<bool>& in_thousands = mark == ',' ? doubtful_points_ : doubtful_commas_;
  for (std::size_t row = 0; row < in_thousands.size(); ++row) {
    if (in_thousands[row]) values_[row] = std::round(1000 * values_[row]);
  }
  values_.resize(rows, no_value);
  column.values = std::move(values_);
  return column;
}

}  // namespace kafbench::datasets
