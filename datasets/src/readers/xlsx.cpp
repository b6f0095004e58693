#include <fmt/format.h>

#include <algorithm>
#include <datasets/limits.hpp>
#include <datasets/names.hpp>

#include "formats.hpp"
#include "table_builder.hpp"
#include "workbook.hpp"

namespace kafbench::datasets {
namespace {

constexpr std::size_t rows_in_a_sheet = 1048576;

// "AB12" is in column 27. A cell without a reference follows the one before it.
std::size_t column_of(const Workbook& workbook, pugi::xml_node cell, std::size_t next) {
  std::size_t number = 0;
  for (const char* c = cell.attribute("r").value(); *c >= 'A' && *c <= 'Z'; ++c) {
    number = std::min(number * 26 + static_cast<std::size_t>(*c - 'A' + 1), limits::columns + 1);
  }
  if (number == 0) number = next + 1;
  if (number <= next || number > limits::columns) workbook.fail("its cells are out of order");
  return number - 1;
}

// Empty if `needs_numbers` and the sheet has fewer than two rows with any, as a cover or notes do.
std::optional<Table> read_sheet(const Workbook& workbook, const Workbook::Sheet& sheet,
                                std::string_view origin, const ReadOptions& options,
                                bool needs_numbers) {
  const std::string place = fmt::format("{}, sheet \"{}\"", origin, sheet.name);
  TableBuilder builder(place, place + ", row ", options, /*rows_are_whole=*/false);
  std::size_t line = 0;
  std::size_t numeric_rows = 0;
  std::vector<Workbook::Content> contents;
  std::vector<Field> fields;
  workbook.for_each_row(sheet, [&](pugi::xml_node row) {
    const std::size_t previous = line;
    line = std::max<std::size_t>(row.attribute("r").as_uint(), previous + 1);
    if (line > rows_in_a_sheet) workbook.fail("it has more rows than a sheet can hold");
    builder.add_empty_rows(line - previous - 1);
    contents.clear();
    for (const pugi::xml_node cell : row.children()) {
      if (local_name(cell.name()) != "c") continue;
      contents.resize(column_of(workbook, cell, contents.size()));
      contents.push_back(workbook.content(cell));
    }
    fields.clear();
    for (const Workbook::Content& content : contents)
      fields.push_back({content.text, content.is_number});
    const auto is_number = [](const Field& field) {
      return parse_cell(trim(field.text)).kind == Cell::Kind::number;
    };
    if (numeric_rows < 2 && std::ranges::any_of(fields, is_number)) ++numeric_rows;
    builder.add_row(line, fields);
  });
  if (needs_numbers && numeric_rows < 2) return std::nullopt;
  Table table = std::move(builder).finish();
  table.format.insert(table.format.begin(), fmt::format("sheet \"{}\" of a workbook with {}",
                                                        sheet.name, workbook.sheets().size()));
  return table;
}

}  // namespace

Table read_xlsx(std::string_view bytes, std::string_view origin, const ReadOptions& options) {
  const Workbook workbook(bytes, origin);
  std::vector<std::string> names;
  for (const Workbook::Sheet& sheet : workbook.sheets()) names.push_back(sheet.name);
  // If no sheet has numbers, the first one's own error says most.
  for (const bool needs_numbers : {!options.sheet, false}) {
    for (const Workbook::Sheet& sheet : workbook.sheets()) {
      if (options.sheet ? lower_case(*options.sheet) != lower_case(sheet.name) : !sheet.is_visible)
        continue;
      if (auto table = read_sheet(workbook, sheet, origin, options, needs_numbers))
        return std::move(*table);
    }
  }
  if (!options.sheet) workbook.fail("it has no visible sheet");
  throw DataError(fmt::format("{} has no sheet \"{}\"; {}", origin, *options.sheet,
                              suggest(*options.sheet, names)));
}

}  // namespace kafbench::datasets
