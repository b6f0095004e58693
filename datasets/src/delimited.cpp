#include <fmt/format.h>

#include <algorithm>
#include <datasets/names.hpp>

#include "formats.hpp"
#include "records.hpp"
#include "table_builder.hpp"

namespace kafbench::datasets {
namespace {

// The first separator that splits most of the opening rows into several fields, a number among
// them. The comma comes late, because it may be a decimal mark beside any of the others.
char find_separator(std::string_view text, const ReadOptions& options) {
  for (const char separator : {';', '\t', ',', blanks}) {
    if (separator == options.decimal) continue;
    std::size_t rows = 0;
    std::size_t split = 0;
    for (Records records(text, separator); rows < 50 && records.next();) {
      const auto& fields = records.fields();
      if (fields.empty()) continue;
      ++rows;
      const bool has_number = std::ranges::any_of(fields, [](std::string_view field) {
        return parse_cell(trim(field)).kind == Cell::Kind::number;
      });
      if (fields.size() > 1 && has_number && !records.quoting_is_broken()) ++split;
    }
    if (split > 0 && 2 * split >= rows) return separator;
  }
  return '\n';  // one column
}

bool has_content(std::span<const std::string_view> fields) {
  return std::ranges::any_of(fields, [](std::string_view field) { return !trim(field).empty(); });
}

}  // namespace

Table read_delimited(std::string_view text, std::string_view origin, const ReadOptions& options) {
  TableBuilder builder(std::string(origin), fmt::format("{}:", origin), options);
  Records records(text, find_separator(text, options));
  std::size_t first_line = 0;
  std::size_t width = 0;  // of the first row
  std::size_t least = 0;  // the same, without its trailing separators
  while (records.next()) {
    if (records.quoting_is_broken()) {
      throw DataError(fmt::format("{}:{}: a quoted field is not closed where it should end", origin,
                                  records.line()));
    }
    const std::span fields = records.fields();
    if (has_content(fields) && first_line == 0) {
      first_line = records.line();
      width = least = fields.size();
      while (trim(fields[least - 1]).empty()) --least;
    }
    const bool too_long = fields.size() > width && has_content(fields.subspan(width));
    if (too_long || (fields.size() < least && has_content(fields))) {
      throw DataError(fmt::format(
          "{}:{}: this row has {} fields, but line {} has {}; start any title or note with \"# \"",
          origin, records.line(), fields.size(), first_line, least));
    }
    builder.add_row(records.line(), fields);
  }
  return std::move(builder).finish();
}

}  // namespace kafbench::datasets
