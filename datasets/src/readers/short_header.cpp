#include "short_header.hpp"

#include <algorithm>
#include <array>
#include <base/names.hpp>
#include <datasets/dates.hpp>
#include <set>

namespace kafbench::datasets {
namespace {

bool has_point(const OpeningRow& row) {
  return std::ranges::any_of(row.cells, [](const Cell& cell) {
    return cell.mark == Cell::Mark::point || cell.mark == Cell::Mark::point_or_thousands;
  });
}

// Whether some comma could lie inside a number in every row, as in 3,25 or 1,234.5.
bool may_split_numbers(std::span<const OpeningRow> data) {
  const bool has_points = std::ranges::any_of(data, has_point);
  for (std::size_t i = 1; i < data[0].texts.size(); ++i) {
    const auto joins = [&](const OpeningRow& row) {
      if (i >= row.texts.size()) return false;
      const Cell joined = parse_cell(row.texts[i - 1] + "," + row.texts[i]);
      return joined.kind == Cell::Kind::number && !(has_points && joined.mark == Cell::Mark::comma);
    };
    if (std::ranges::all_of(data, joins)) return true;
  }
  return false;
}

// Text; or an index, which rises, or is whole numbers that never repeat once it has been shuffled.
bool starts_with_row_labels(std::span<const OpeningRow> data) {
  bool rises = true;
  bool is_whole = true;
  std::set<double> seen;
  for (const OpeningRow& row : data) {
    const Cell& cell = row.cells[0];
    if (cell.kind == Cell::Kind::text) continue;
    if (cell.kind != Cell::Kind::number || !seen.insert(cell.value).second) return false;
    rises = rises && cell.value == *seen.rbegin();
    is_whole = is_whole && cell.mark == Cell::Mark::none;
  }
  return is_whole || rises;
}

// A flag or a remark, which is what a logger adds. No header would name it and leave out an index.
bool ends_with_flag(std::span<const OpeningRow> data) {
  const auto last = [](const OpeningRow& row) {
    return row.texts.size() < row.field_count ? std::string() : row.texts.back();
  };
  return std::ranges::all_of(data,
                             [&](const OpeningRow& row) { return last(row) == last(data[0]); });
}

bool names_row_labels(const std::string& name) {
  constexpr std::array<std::string_view, 8> starts{"date", "time",  "index", "sample",
                                                   "step", "epoch", "year",  "name"};
  constexpr std::array<std::string_view, 7> words{"n", "t", "i", "k", "id", "no", "row"};
  const std::string lower = base::lower_case(name);
  return std::ranges::count(words, lower) > 0 ||
         std::ranges::any_of(starts,
                             [&](std::string_view start) { return lower.starts_with(start); });
}

bool is_date(const OpeningRow& row, std::size_t field) {
  return field < row.texts.size() && row.cells[field].kind == Cell::Kind::text &&
         parse_stamp(row.texts[field]);
}

// R quotes its row names and other text, but no number. A header whose first name suits an index
// may still be R's, if the cells show that it belongs to the second column.
bool is_from_r(const OpeningRow& header, std::span<const OpeningRow> data) {
  const OpeningRow& row = data[0];
  if (row.field_count != header.field_count + 1) return false;
  const std::string name = base::lower_case(header.texts[0]);
  if ((name.starts_with("date") || name.starts_with("time")) && !is_date(row, 0) && is_date(row, 1))
    return true;
  const bool quotes_a_number = row.cells[0].kind == Cell::Kind::number && !row.quoting.all;
  return header.quoting.first &&
         std::ranges::all_of(data, [](const OpeningRow& one) { return one.quoting.first; }) &&
         (quotes_a_number || !names_row_labels(name));
}

// The first column counts the rows from 1, and the second rises too, so either could be the index.
bool has_two_indexes(std::span<const OpeningRow> data) {
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (data[i].cells.size() < 2 || data[i].texts[0] != std::to_string(i + 1) ||
        (i > 0 && !(data[i].cells[1].value > data[i - 1].cells[1].value)))
      return false;
  }
  return data.size() >= 5;
}

}  // namespace

Unnamed find_unnamed(const OpeningRow& header, std::span<const OpeningRow> data, bool has_commas) {
  const bool has_labels = starts_with_row_labels(data);
  if (has_labels && is_from_r(header, data)) return Unnamed::first;
  if (has_two_indexes(data) && !ends_with_flag(data)) return Unnamed::unclear;
  const bool only_rises =
      data[0].cells[0].kind == Cell::Kind::number && data[0].cells[0].mark != Cell::Mark::none;
  if (has_labels && !names_row_labels(header.texts[0]) && !(only_rises && ends_with_flag(data)))
    return Unnamed::unclear;
  // A date and a time with a blank between them are one field, cut in two.
  const bool has_more_text = data[0].cells.size() > 1 &&
                             data[0].cells[0].kind == Cell::Kind::text &&
                             data[0].cells[1].kind == Cell::Kind::text;
  return has_more_text || (has_commas && may_split_numbers(data)) ? Unnamed::unclear
                                                                  : Unnamed::last;
}

}  // namespace kafbench::datasets
