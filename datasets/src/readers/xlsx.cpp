#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <base/names.hpp>
#include <charconv>
#include <datasets/limits.hpp>

#include "formats.hpp"
#include "table_builder.hpp"
#include "workbook.hpp"

namespace kafbench::datasets {
namespace {

constexpr std::size_t rows_in_a_sheet = 1048576;

// "AB12" is column 28 and line 12. A part that is left out is 0.
struct Reference {
  std::size_t column = 0;
  std::size_t line = 0;
};

Reference reference_of(std::string_view text) {
  Reference found;
  for (; !text.empty() && text[0] >= 'A' && text[0] <= 'Z'; text.remove_prefix(1)) {
    found.column = std::min(found.column * 26 + static_cast<std::size_t>(text[0] - 'A' + 1),
                            limits::columns + 1);
  }
  std::from_chars(text.begin(), text.end(), found.line);
  return found;
}

class SheetReader {
 public:
  SheetReader(const Workbook& workbook, const std::string& place, const ReadOptions& options)
      : workbook_(workbook),
        builder_(place, place + ", row ", options, /*separator=*/std::nullopt) {}

  void take(pugi::xml_node element) {
    const std::string_view name = local_name(element.name());
    if (name == "row") take_row(element);
    if (name == "col" && element.attribute("hidden").as_bool())
      hidden_columns_.emplace_back(element.attribute("min").as_uint(),
                                   element.attribute("max").as_uint());
    if (name != "mergeCell") return;
    const std::string_view range = element.attribute("ref").value();
    const Reference first = reference_of(range);
    const Reference last = reference_of(range.substr(range.find(':') + 1));
    if (first.column > 0 && last.column >= first.column)
      builder_.add_merge({first.line, last.line, first.column - 1, last.column - 1});
  }

  /// A cover or a sheet of notes has fewer than two rows with numbers.
  [[nodiscard]] bool has_numbers() const { return numeric_rows_ == 2; }

  Table finish() && {
    Table table = std::move(builder_).finish();
    std::vector<std::string> hidden;
    for (std::size_t number = 1; number <= table.columns.size(); ++number) {
      const auto covers = [&](auto range) {
        return range.first <= number && number <= range.second;
      };
      const Column& column = table.columns[number - 1];
      if (std::ranges::any_of(hidden_columns_, covers) &&
          (column.has_numbers || !column.is_unnamed))
        hidden.push_back(column.name);
    }
    if (!hidden.empty()) {
      table.remarks.push_back(
          fmt::format("Hidden columns are read like the others: {}.", fmt::join(hidden, ", ")));
    }
    if (hidden_rows_ > 0) {
      table.remarks.push_back(fmt::format(
          "Rows that are hidden or filtered out ({}, from row {}) are read like the others.",
          hidden_rows_, first_hidden_row_));
    }
    return table;
  }

 private:
  void take_row(pugi::xml_node row) {
    const std::size_t previous = line_;
    line_ = std::max<std::size_t>(row.attribute("r").as_uint(), previous + 1);
    if (line_ > rows_in_a_sheet) workbook_.fail("it has more rows than a sheet can hold");
    builder_.add_empty_rows(line_ - previous - 1);
    contents_.clear();
    for (const pugi::xml_node cell : row.children()) {
      if (local_name(cell.name()) != "c") continue;
      contents_.resize(column_of(cell));
      contents_.push_back(workbook_.content(cell));
    }
    fields_.clear();
    for (const Workbook::Content& content : contents_)
      fields_.push_back({content.text, content.is_number});
    const auto is_number = [](const Field& field) {
      return parse_cell(base::trim(field.text)).kind == Cell::Kind::number;
    };
    if (numeric_rows_ < 2 && std::ranges::any_of(fields_, is_number)) ++numeric_rows_;
    if (row.attribute("hidden").as_bool() && std::ranges::any_of(fields_, is_number) &&
        hidden_rows_++ == 0)
      first_hidden_row_ = line_;
    builder_.add_row(line_, fields_);
  }

  // From 0. A cell without a reference follows the one before it.
  [[nodiscard]] std::size_t column_of(pugi::xml_node cell) const {
    const std::size_t next = contents_.size();
    std::size_t number = reference_of(cell.attribute("r").value()).column;
    if (number == 0) number = next + 1;
    if (number <= next || number > limits::columns) workbook_.fail("its cells are out of order");
    return number - 1;
  }

  const Workbook& workbook_;
  TableBuilder builder_;
  std::size_t line_ = 0;
  std::size_t numeric_rows_ = 0;
  std::size_t hidden_rows_ = 0;
  std::size_t first_hidden_row_ = 0;
  std::vector<std::pair<std::size_t, std::size_t>>
      hidden_columns_;  // the first and the last, from 1
  std::vector<Workbook::Content> contents_;
  std::vector<Field> fields_;
};

// Empty if `needs_numbers` and the sheet has none to speak of.
std::optional<Table> read_sheet(const Workbook& workbook, const Workbook::Sheet& sheet,
                                std::string_view origin, const ReadOptions& options,
                                bool needs_numbers) {
  SheetReader reader(workbook, fmt::format("{}, sheet \"{}\"", origin, sheet.name), options);
  workbook.for_each_element(sheet, [&](pugi::xml_node element) { reader.take(element); });
  if (needs_numbers && !reader.has_numbers()) return std::nullopt;
  Table table = std::move(reader).finish();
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
      if (options.sheet ? base::lower_case(*options.sheet) != base::lower_case(sheet.name)
                        : !sheet.is_visible)
        continue;
      if (auto table = read_sheet(workbook, sheet, origin, options, needs_numbers))
        return std::move(*table);
    }
  }
  if (!options.sheet) workbook.fail("it has no visible sheet");
  throw DataError(fmt::format("{} has no sheet \"{}\"; {}", origin, *options.sheet,
                              base::suggest(*options.sheet, names)));
}

}  // namespace kafbench::datasets
