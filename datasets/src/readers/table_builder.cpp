#include "table_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <base/names.hpp>
#include <set>
#include <utility>

#include "short_header.hpp"

namespace kafbench::datasets {
namespace {

constexpr std::size_t opening_rows = 200;

Cell read_field(const Field& field, const std::vector<std::string>& missing) {
  Cell cell = parse_cell(base::trim(field.text));
  if (std::ranges::count(missing, base::trim(field.text)) > 0)
    cell = {Cell::Kind::missing, no_value};
  if (field.exact && cell.mark != Cell::Mark::complex) cell.mark = Cell::Mark::none;
  return cell;
}

bool names_a_total(std::string_view text) {
  constexpr std::array<std::string_view, 13> words{
      "total",  "totals", "grand total", "sum", "average", "avg",  "mean",
      "median", "std",    "stdev",       "min", "max",     "count"};
  text = base::trim(text);
  if (text.ends_with(':')) text.remove_suffix(1);
  return !text.empty() && text[0] > '9' &&
         std::ranges::find(words, base::lower_case(text)) != words.end();
}

// In a column of complex numbers, a first row such as "2j" is data, and no header or unit. Only "i"
// and "j" stay text, since columns are often called so.
void mark_imaginary_cells(std::vector<OpeningRow>& rows) {
  std::set<std::size_t> complex_columns;
  for (const OpeningRow& row : rows) {
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      if (row.cells[i].mark == Cell::Mark::complex) complex_columns.insert(i);
    }
  }
  for (OpeningRow& row : rows) {
    for (const std::size_t i : complex_columns) {
      if (i >= row.cells.size() || row.cells[i].kind != Cell::Kind::text) continue;
      const std::optional<ComplexCell> cell = parse_complex(row.texts[i]);
      if (cell && cell->evidence != ComplexCell::Evidence::name)
        row.cells[i] = {Cell::Kind::number, no_value, Cell::Mark::complex};
    }
  }
}

std::string lines_text(const std::vector<OpeningRow>& rows, std::size_t first, std::size_t end) {
  if (end - first == 1) return fmt::format("Row {} is", rows[first].line);
  return fmt::format("Rows {} to {} are", rows[first].line, rows[end - 1].line);
}

}  // namespace

TableBuilder::TableBuilder(std::string origin, std::string line_prefix, ReadOptions options,
                           std::optional<char> separator)
    : origin_(std::move(origin)),
      line_prefix_(std::move(line_prefix)),
      options_(std::move(options)),
      separator_(separator) {}

void TableBuilder::add_row(std::size_t line, std::span<const Field> fields, Quoting quoting) {
  if (line <= options_.skip_rows) return;
  const std::size_t field_count = fields.size();
  while (!fields.empty() && base::trim(fields.back().text).empty())
    fields = fields.first(fields.size() - 1);
  if (fields.empty()) return add_empty_rows(1);
  check_shape(rows_, fields.size(), origin_);

  const bool is_total = !totals_are_data_ && opening_.size() > 2 && totals_.size() < 10 &&
                        names_a_total(fields[0].text);
  if (!is_total && !totals_.empty()) {
    totals_are_data_ = true;
    for (OpeningRow& row : std::exchange(totals_, {})) take(std::move(row));
  }
  if (heading_ && !is_total) {
    start_data_row(line, fields.size(), field_count, std::exchange(empty_rows_, 0));
    for (std::size_t i = 0; i < fields.size(); ++i)
      drafts_[i].add(rows_ - 1, line, read_field(fields[i], options_.missing), fields[i].text);
    return;
  }
  OpeningRow row{.line = line,
                 .empty_rows_before = std::exchange(empty_rows_, 0),
                 .field_count = field_count,
                 .quoting = quoting};
  for (const Field& field : fields) {
    row.texts.emplace_back(base::trim(field.text));
    row.cells.push_back(read_field(field, options_.missing));
  }
  is_total ? totals_.push_back(std::move(row)) : take(std::move(row));
}

void TableBuilder::take(OpeningRow row) {
  if (heading_) return add_data(row, row.empty_rows_before);
  opening_.push_back(std::move(row));
  if (opening_.size() == opening_rows) settle_heading();
}

void TableBuilder::add_data(const OpeningRow& row, std::size_t empty_rows_before) {
  start_data_row(row.line, row.cells.size(), row.field_count, empty_rows_before);
  for (std::size_t i = 0; i < row.cells.size(); ++i)
    drafts_[i].add(rows_ - 1, row.line, row.cells[i], row.texts[i]);
}

void TableBuilder::settle_heading() {
  mark_imaginary_cells(opening_);
  const Heading& heading = heading_.emplace(find_heading(opening_, options_.header, line_prefix_));
  if (heading.header && separator_)
    widen_short_header(opening_[*heading.header], std::span(opening_).subspan(heading.first_data));
  if (heading.header) drafts_.resize(opening_[*heading.header].cells.size());
  for (const std::string& name : options_.keys) make_key(name, heading);
  for (std::size_t i = heading.first_data; i < opening_.size(); ++i) {
    add_data(opening_[i], i == heading.first_data ? 0 : opening_[i].empty_rows_before);
  }
}

// A name that is not found here is left for whoever looks the column up.
void TableBuilder::make_key(const std::string& name, const Heading& heading) {
  const OpeningRow& model =
      opening_[heading.header.value_or(std::min(heading.first_data, opening_.size() - 1))];
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < model.texts.size(); ++i) {
    if (!found && std::to_string(i + 1) == name) found = i;
    if (!heading.header || base::lower_case(model.texts[i]) != base::lower_case(name)) continue;
    found = i;
    break;
  }
  if (!found) return;
  drafts_.resize(std::max(drafts_.size(), *found + 1));
  drafts_[*found].make_key();
}

// Only if the rows agree among themselves. Otherwise the first that is too long is an error.
void TableBuilder::widen_short_header(OpeningRow& header, std::span<const OpeningRow> data) {
  const auto is_longer = [&](const OpeningRow& row) {
    return row.cells.size() > header.field_count;
  };
  if (data.size() < 2 || std::ranges::none_of(data, is_longer)) return;
  const std::size_t width = data[0].field_count;
  if (std::ranges::count(data, width, &OpeningRow::field_count) != std::ssize(data)) return;
  const std::string mismatch =
      fmt::format("has {} names, but the rows below it have {} fields", header.field_count, width);
  const Unnamed unnamed = find_unnamed(header, data, separator_ == ',');
  if (unnamed == Unnamed::unclear) {
    throw DataError(fmt::format(
        "{}{}: the header {}, and it is not clear which have no name; add the missing names, or if "
        "numbers hold commas, save the file with semicolons between its fields",
        line_prefix_, header.line, mismatch));
  }
  const std::size_t missing = width - header.field_count;
  on_short_header_ =
      fmt::format("The header {}, so the {} taken as unnamed.", mismatch,
                  unnamed == Unnamed::first ? "first column, of row names as R writes them, is"
                  : missing == 1            ? "last column is"
                                            : fmt::format("last {} columns are", missing));
  if (unnamed == Unnamed::first) {
    header.texts.emplace(header.texts.begin());
    header.cells.insert(header.cells.begin(), parse_cell(""));
  }
  header.field_count = width;
}

void TableBuilder::start_data_row(std::size_t line, std::size_t filled, std::size_t field_count,
                                  std::size_t empty_rows_before) {
  const Heading heading = heading_.value_or(Heading{});
  const OpeningRow& model = opening_[heading.header.value_or(heading.first_data)];
  const std::size_t least = on_short_header_.empty() ? model.cells.size() : model.field_count;
  if (separator_ && (filled > model.field_count || field_count < least)) {
    throw DataError(fmt::format(
        "{}{}: this row has {} fields, but line {} has {}; if the file is sound, set "
        "its separator (--separator) or skip_rows (--skip-rows)",
        line_prefix_, line, field_count,
        on_short_header_.empty() ? model.line : opening_[heading.first_data].line, least));
  }
  if (drafts_.size() < filled) drafts_.resize(filled);
  (drafts_.size() == 1 ? rows_ : spacing_rows_) += empty_rows_before;
  ++rows_;
  check_shape(rows_, drafts_.size(), origin_);
}

std::optional<char> TableBuilder::usual_decimal() const {
  const auto proved = [&](char mark) {
    return std::ranges::any_of(drafts_,
                               [&](const ColumnDraft& draft) { return draft.proves(mark); });
  };
  if (proved('.') == proved(',')) return std::nullopt;
  return proved('.') ? '.' : ',';
}

std::vector<std::string> TableBuilder::remarks(const Heading& heading,
                                               const ColumnNames& names) const {
  std::vector<std::string> said;
  const auto passed_over = [&](const std::vector<OpeningRow>& rows, std::size_t first,
                               std::size_t end, std::string_view as) {
    if (first < end)
      said.push_back(fmt::format("{} {}, and not read as data.", lines_text(rows, first, end), as));
  };
  passed_over(opening_, 0, heading.header ? names.first_row : heading.first_data,
              "above the table");
  if (heading.header)
    passed_over(opening_, names.last_row + 1, heading.first_data, "taken as units");
  if (!on_short_header_.empty()) said.push_back(on_short_header_);
  const std::size_t first_line = opening_[std::min(heading.first_data, opening_.size() - 1)].line;
  if (const auto merge = std::ranges::find_if(merges_,
                                              [&](const Merge& one) {
                                                return one.first_line >= first_line &&
                                                       one.last_line > one.first_line;
                                              });
      merge != merges_.end()) {
    said.push_back(fmt::format(
        "Cells are merged among the data, as from row {}. Their value counts in the first row "
        "only, and is missing in the others; unmerge and fill them to use every row.",
        merge->first_line));
  }
  passed_over(totals_, 0, totals_.size(), "taken as totals");
  if (spacing_rows_ > 0) {
    said.push_back(
        fmt::format("Empty rows inside the table ({}) are taken as spacing. Write NA in any that "
                    "is a gap in a series.",
                    spacing_rows_));
  }

  const OpeningRow& first = opening_[heading.first_data < opening_.size() ? heading.first_data : 0];
  std::size_t counted = 0;
  while (counted < first.texts.size() && first.texts[counted] == std::to_string(counted)) ++counted;
  if (!heading.header && !options_.header && counted == first.texts.size()) {
    said.push_back(
        fmt::format("Row {} is read as data. If it is a header that counts from 0, set header "
                    "(--header) to true.",
                    first.line));
  }
  if (!options_.decimal && !usual_decimal() &&
      std::ranges::any_of(drafts_, &ColumnDraft::may_have_thousands_points)) {
    said.emplace_back(
        R"(Points as in 1.234 are read as decimal. If they mark thousands, set decimal (--decimal) to ",".)");
  }
  return said;
}

Table TableBuilder::finish() && {
  if (opening_.empty()) throw DataError(fmt::format("{}: there is no data", origin_));
  if (!heading_) settle_heading();
  if (rows_ == 0) throw DataError(fmt::format("{}: there is only a header", origin_));
  const Heading heading = heading_.value_or(Heading{});
  const auto [header, first_label, first_data] = heading;
  const std::optional<char> usual = usual_decimal();

  Table table;
  if (options_.decimal.value_or(usual.value_or('.')) == ',')
    table.format.emplace_back("decimal commas");
  std::vector<bool> has_numbers;
  for (const ColumnDraft& draft : drafts_) has_numbers.push_back(draft.has_numbers());
  const ColumnNames names = header ? name_columns(opening_, *header, heading, has_numbers, merges_)
                                   : ColumnNames{std::vector<std::string>(drafts_.size())};
  const std::size_t top = opening_[names.first_row].line;
  const std::size_t bottom = opening_[names.last_row].line;
  const std::string place =
      top == bottom ? fmt::format("row {}", top) : fmt::format("rows {} to {}", top, bottom);
  table.format.push_back(header ? "header in " + place : "no header");
  table.remarks = remarks(heading, names);
  table.dialect = {separator_.value_or(0),
                   opening_[std::min(first_data, opening_.size() - 1)].line - 1, top != bottom};
  const auto label = [&](std::size_t row, std::size_t column) {
    return column < opening_[row].texts.size() ? opening_[row].texts[column] : "";
  };
  for (std::size_t i = 0; i < drafts_.size(); ++i) {
    const std::string& name = names.names[i];
    Column& column =
        table.columns.emplace_back(std::move(drafts_[i])
                                       .finish(name.empty() ? std::to_string(i + 1) : name, rows_,
                                               options_, usual, origin_, line_prefix_));
    column.is_unnamed = header && name.empty();
    if (!column.spelling.unit.empty())
      table.remarks.push_back(fmt::format("{} is read as numbers, without their \"{}\".",
                                          column.name, column.spelling.unit));
    // Its rows would come as text, in which a number has a point unless the user says otherwise.
    if (!separator_) column.spelling.decimal = options_.decimal.value_or('.');
    for (std::size_t row = first_label; row < first_data; ++row) {
      if (label(row, i) != name && !label(row, i).empty()) column.aliases.push_back(label(row, i));
    }
  }
  return table;
}

}  // namespace kafbench::datasets
