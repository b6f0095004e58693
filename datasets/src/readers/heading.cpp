#include "heading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <datasets/table.hpp>
#include <set>

namespace kafbench::datasets {
namespace {

// What a row has in the columns that hold numbers further down.
struct Tally {
  std::size_t numbers = 0;
  std::size_t texts = 0;
};

// "12abc", "about 1.5" and "#DIV/0!" are spoilt data. "m3" and "1/s" can be units.
bool looks_like_data(std::string_view text) {
  const auto digit_at = [&](std::size_t i) {
    return i < text.size() && text[i] >= '0' && text[i] <= '9';
  };
  for (std::size_t i = 1; i < text.size(); ++i) {
    if ((text[i] == '.' || text[i] == ',') && digit_at(i - 1) && digit_at(i + 1)) return true;
  }
  return (digit_at(0) && !text.starts_with("1/")) || (text.starts_with('-') && digit_at(1)) ||
         (text.starts_with('#') && text.size() > 1) || text == "inf" || text == "-inf" ||
         text == "Inf" || text == "-Inf";
}

class HeadingFinder {
 public:
  explicit HeadingFinder(const std::vector<OpeningRow>& rows) : rows_(rows) {
    // Judged on the later half of the rows from the first number on, which no title reaches.
    const auto has_number = [](const OpeningRow& row) {
      return std::ranges::count(row.cells, Cell::Kind::number, &Cell::kind) > 0;
    };
    const std::size_t first = std::ranges::find_if(rows, has_number) - rows.begin();
    for (std::size_t i = (first + rows.size()) / 2; i < rows.size(); ++i) {
      width_ = std::max(width_, rows[i].cells.size());
      for (std::size_t column = 0; column < rows[i].cells.size(); ++column) {
        if (rows[i].cells[column].kind == Cell::Kind::number) numeric_.insert(column);
      }
    }
  }

  [[nodiscard]] Heading find(std::optional<bool> has_header, const std::string& line_prefix) const {
    std::size_t top = 0;
    while (top + 1 < rows_.size() && is_title(top)) ++top;
    if (has_header == false) return {.first_label = top, .first_data = top};

    std::size_t end = 0;  // of the last run of labels before the first sound row of data
    for (std::size_t i = top; i < rows_.size() && !is_sound(i); ++i) {
      // Below a header, a row of spoilt numbers must not pass for a later header.
      if (is_labels(i) && (end == 0 || !is_spoilt(i))) end = i + 1;
    }
    if (numeric_.empty()) end = 1;
    if (end > 0 && end + 1 < rows_.size() && numbers_members(end)) {
      Heading heading = among_labels(end);
      ++heading.first_data;
      return heading;
    }
    if (end > 0) return among_labels(end);
    if (has_header == true || counts_columns(top))
      return {.header = top, .first_label = top, .first_data = top + 1};

    if (const Tally mixed = tally(top); mixed.texts > 0 && mixed.numbers > 0) {
      throw DataError(
          fmt::format("{}{}: this row has both text and numbers above numbers, so it could be a "
                      "header or data; "
                      "set header (--header) to true or false",
                      line_prefix, rows_[top].line));
    }
    return {.first_label = top, .first_data = top};
  }

 private:
  [[nodiscard]] Tally tally(std::size_t row) const {
    Tally found;
    for (std::size_t column = 0; column < rows_[row].cells.size(); ++column) {
      const Cell::Kind kind = rows_[row].cells[column].kind;
      if (!numeric_.contains(column)) continue;
      found.numbers += kind == Cell::Kind::number ? 1 : 0;
      found.texts += kind == Cell::Kind::text ? 1 : 0;
    }
    return found;
  }

  [[nodiscard]] bool is_title(std::size_t row) const {
    return width_ > 1 && rows_[row].cells.size() == 1 &&
           rows_[row].cells[0].kind == Cell::Kind::text;
  }

  [[nodiscard]] bool is_sound(std::size_t row) const {
    const Tally found = tally(row);
    const bool fits = rows_[row].cells.size() <= width_ && rows_[row].field_count >= width_;
    return fits && found.texts == 0 && 2 * found.numbers > numeric_.size();
  }

  [[nodiscard]] bool is_labels(std::size_t row) const {
    const Tally found = tally(row);
    return found.texts > 0 && found.numbers == 0 && !is_title(row);
  }

  [[nodiscard]] bool is_spoilt(std::size_t row) const {
    const auto& texts = rows_[row].texts;
    const auto spoilt = std::ranges::count_if(numeric_, [&](std::size_t column) {
      return column < texts.size() && looks_like_data(texts[column]);
    });
    return 2 * static_cast<std::size_t>(spoilt) > numeric_.size();
  }

  // Whether a row of numbers labels the members of the groups above it, as 1, 2, 1, 2 does under
  // "Inlet" and "Outlet". It must repeat itself from group to group; or it must be blank just under
  // the labels that stand alone, where the next row is not.
  [[nodiscard]] bool numbers_members(std::size_t row) const {
    const auto text = [&](std::size_t at, std::size_t column) {
      return column < rows_[at].texts.size() ? rows_[at].texts[column] : std::string();
    };
    std::vector<std::vector<std::string>> groups;
    bool alone_are_blank = true;
    std::size_t alone = 0;
    for (std::size_t first = 0, end = 1; first < width_; first = end++) {
      const std::string label = text(row - 1, first);
      std::vector<std::string> members{text(row, first)};
      for (; end < width_ && (text(row - 1, end).empty() || text(row - 1, end) == label); ++end)
        members.push_back(text(row, end));
      if (label.empty()) continue;
      if (members.size() == 1) {
        ++alone;
        alone_are_blank = alone_are_blank && members[0].empty() && !text(row + 1, first).empty();
        continue;
      }
      const std::set distinct(members.begin(), members.end());
      if (distinct.size() < members.size() || distinct.contains("")) return false;
      groups.push_back(std::move(members));
    }
    const bool repeats =
        groups.size() > 1 && std::ranges::count(groups, groups[0]) == std::ssize(groups);
    return !groups.empty() && alone_are_blank && (alone > 0 || repeats);
  }

  // pandas writes ",0,1,2" over unnamed columns.
  [[nodiscard]] bool counts_columns(std::size_t row) const {
    const auto& texts = rows_[row].texts;
    for (std::size_t i = 0; i < texts.size(); ++i) {
      if (texts[i] != (i == 0 ? "" : std::to_string(i - 1))) return false;
    }
    return true;
  }

  // How well a row would serve as the header.
  [[nodiscard]] std::size_t distinct_names(std::size_t row) const {
    std::set<std::string> names;
    for (const std::string& text : rows_[row].texts) {
      const bool is_unit = text.starts_with('[') || text.starts_with('(') || text == "-";
      if (!text.empty() && !is_unit && !text.ends_with(':')) names.insert(text);
    }
    return rows_[row].cells.size() > width_ && rows_[row].field_count != rows_.back().field_count
               ? 0
               : names.size();
  }

  // Of adjacent rows of labels, the header has the most different names. Among equals it is the
  // first, with units below it; but over a single column the last, with a title above it.
  [[nodiscard]] Heading among_labels(std::size_t end) const {
    std::size_t first = end - 1;
    while (first > 0 && is_labels(first - 1) &&
           rows_[first].empty_rows_before <= rows_.back().empty_rows_before)
      --first;
    const auto is_data = [&](std::size_t row) {
      return std::ranges::any_of(rows_[row].texts, looks_like_data);
    };
    while (end - 1 > first && is_data(end - 1)) --end;
    std::size_t header = first;
    for (std::size_t i = first + 1; i < end; ++i) {
      if (distinct_names(i) + (width_ == 1 ? 1 : 0) > distinct_names(header))
        header = distinct_names(i) > 0 ? i : header;
    }
    return {.header = header, .first_label = first, .first_data = end};
  }

  const std::vector<OpeningRow>& rows_;
  std::set<std::size_t> numeric_;
  std::size_t width_ = 0;
};

}  // namespace

Heading find_heading(const std::vector<OpeningRow>& rows, std::optional<bool> has_header,
                     const std::string& line_prefix) {
  return HeadingFinder(rows).find(has_header, line_prefix);
}

}  // namespace kafbench::datasets
