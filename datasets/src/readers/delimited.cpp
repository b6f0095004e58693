#include <fmt/format.h>

#include <base/names.hpp>
#include <datasets/limits.hpp>
#include <utility>

#include "formats.hpp"
#include "records.hpp"
#include "table_builder.hpp"
#include "text_chunks.hpp"

namespace kafbench::datasets {
namespace {

std::string describe_separator(char separator) {
  if (separator == one_column) return "one column";
  if (separator == blanks) return "blanks between fields";
  return separator == '\t' ? "tabs between fields"
                           : fmt::format("\"{}\" between fields", separator);
}

// A comment is the header if it has a name for each field of the numbers right below it.
void add_commented_header(const Records& first, char separator, TableBuilder& builder) {
  const auto kind = [](std::string_view field) { return parse_cell(base::trim(field)).kind; };
  Records names(first.comment(), separator, /*in_table=*/true);
  if (!names.next() || names.quoting_is_broken() || names.fields().size() != first.fields().size())
    return;
  std::vector<Field> fields;
  for (std::size_t i = 0; i < names.fields().size(); ++i) {
    if (kind(names.fields()[i]) != Cell::Kind::text ||
        kind(first.fields()[i]) != Cell::Kind::number)
      return;
    fields.push_back({names.fields()[i]});
  }
  builder.add_row(first.line() - 1, fields);
}

}  // namespace

Table read_delimited(std::istream& file, std::string_view origin, const ReadOptions& options) {
  TextChunks chunks(file, origin);
  std::string text;
  bool more = chunks.append_to(text);
  const char separator = find_separator(text, options);
  TableBuilder builder(std::string(origin), fmt::format("{}:", origin), options, separator);

  bool is_first = options.header != false;
  std::vector<Field> fields;
  Records records(text, separator);
  while (more) {
    // A record whose quote is still open waits for more text.
    while (records.next() && records.unfinished() == 0) {
      if (records.quoting_is_broken() && records.line() > options.skip_rows) {
        throw DataError(fmt::format("{}:{}: a quoted field is not closed where it should end",
                                    origin, records.line()));
      }
      if (!records.fields().empty() && std::exchange(is_first, false))
        add_commented_header(records, separator, builder);
      fields.clear();
      for (const std::string_view field : records.fields()) fields.push_back({field});
      builder.add_row(records.line(), fields, records.quoting());
    }
    text.erase(0, text.size() - records.unfinished());
    more = text.size() <= limits::row_bytes && chunks.append_to(text);
    records.go_on_with(text);
  }
  if (!text.empty())
    throw DataError(fmt::format("{}:{}: a quoted field is never closed", origin, records.line()));

  Table table = std::move(builder).finish();
  table.format.insert(table.format.begin(),
                      {"text in " + chunks.encoding(), describe_separator(separator)});
  return table;
}

}  // namespace kafbench::datasets
