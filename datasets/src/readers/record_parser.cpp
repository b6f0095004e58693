#include <fmt/format.h>

#include <base/names.hpp>
#include <cmath>
#include <datasets/files.hpp>
#include <datasets/record_parser.hpp>

#include "cell.hpp"
#include "missing.hpp"
#include "records.hpp"
#include "text_draft.hpp"

namespace kafbench::datasets {
namespace {

// Empty if its decimal mark is the other one.
std::optional<double> number_in(const Cell& cell, char decimal) {
  using enum Cell::Mark;
  if (cell.kind != Cell::Kind::number || cell.mark == complex ||
      cell.mark == (decimal == '.' ? comma : point))
    return std::nullopt;
  const bool in_thousands = cell.mark == (decimal == '.' ? comma_or_thousands : point_or_thousands);
  return in_thousands ? std::round(1000 * cell.value) : cell.value;
}

std::optional<double> time_in(std::string_view text, const Spelling& spelling) {
  const auto stamp = parse_stamp(text);
  const double time =
      stamp ? stamp->readings.at(static_cast<std::size_t>(spelling.order)) : no_value;
  if (!stamp || std::isnan(time)) return std::nullopt;
  return spelling.ignores_zone ? time : time - stamp->zone;
}

// See code_two_labels(). Its numbers will do as well.
double coded_target(const std::string& name, const std::vector<std::string>& labels,
                    std::string_view text) {
  const auto found = std::ranges::find(labels, text);
  if (found != labels.end()) return static_cast<double>(found - labels.begin());
  const Cell cell = parse_cell(text);
  if (cell.kind == Cell::Kind::number && (cell.value == 0 || cell.value == 1)) return cell.value;
  throw DataError(fmt::format(R"(column "{}" has "{}", but the model knows only "{}")", name,
                              text.substr(0, 60), fmt::join(labels, R"(" and ")")));
}

}  // namespace

RecordFormat RecordFormat::of(const Table& table, const std::vector<std::size_t>& needed,
                              const std::vector<std::string>& missing) {
  RecordFormat format{.dialect = table.dialect, .missing = missing};
  for (const Column& column : table.columns) {
    const bool is_needed = std::ranges::count(needed, format.names.size()) > 0;
    format.spellings.push_back(is_needed ? column.spelling : Spelling());
    format.names.push_back(column.is_unnamed ? "" : column.name);
  }
  return format;
}

RecordParser::RecordParser(RecordFormat format, std::vector<std::size_t> needed, std::size_t target)
    : format_(std::move(format)),
      needed_(std::move(needed)),
      width_(format_.names.size()),
      codes_(missing_numbers(format_.missing)),
      values_(width_, no_value) {
  std::erase(needed_, target);
  needed_.push_back(target);
  places_ = needed_;
  for (const Spelling& spelling : format_.spellings)
    books_.push_back(std::make_unique<LabelBook>(spelling.labels));
}

RecordParser::~RecordParser() = default;

RecordFormat RecordParser::format() const {
  RecordFormat now = format_;
  for (std::size_t i = 0; i < books_.size(); ++i) now.spellings[i].labels = books_[i]->labels();
  return now;
}

// The file's own, if it fits. A workbook has none, and is continued as text.
char RecordParser::separator_for(std::string_view line) const {
  if (separator_ != 0) return separator_;
  if (format_.names.size() == 1) return one_column;
  for (const char separator : {format_.dialect.separator, ';', '\t', ','}) {
    if (separator != 0 && line.find(separator) != std::string_view::npos) return separator;
  }
  return format_.dialect.separator != 0 ? format_.dialect.separator : blanks;
}

void RecordParser::parse(std::string_view line,
                         const std::function<void(std::span<const double>)>& take) {
  if (line.find('\0') != std::string_view::npos)
    throw DataError("this is not UTF-8 text; convert it with iconv");
  std::string decoded;
  if (std::ranges::any_of(line, [](unsigned char c) { return c > 127; }))
    line = decoded = decode_text(std::string(line), "this line");
  const bool may_be_title = separator_ == 0 && ++lines_ <= format_.dialect.lines_above_data;
  const char separator = separator_for(line);
  Records records(line, separator, separator_ != 0);
  if (!records.next() && !line.empty()) return;  // a comment
  Fields fields;
  for (const std::string_view field : records.fields()) fields.push_back(base::trim(field));
  if (std::ranges::all_of(fields, &std::string_view::empty)) {
    empty_lines_ += format_.names.size() == 1 && separator_ != 0 ? 1 : 0;
    return;
  }
  if (take_header(fields)) return;
  if (may_be_title && !looks_like_row(fields)) return;
  for (; empty_lines_ > 0; --empty_lines_) take(std::array{no_value});
  if (records.quoting_is_broken())
    throw DataError("a quoted field is not closed where it should end");
  read_row(fields);
  separator_ = separator;
  take(values_);
}

// Where the file had a title or units, a spoilt row must not pass for those.
bool RecordParser::looks_like_row(const Fields& fields) const {
  const auto is_value = [](std::string_view field) {
    return parse_cell(field).kind == Cell::Kind::number || parse_stamp(field).has_value();
  };
  const auto filled = std::ranges::count_if(fields, [](auto field) { return !field.empty(); });
  // Such as "Logger;42".
  const bool is_setting = filled == 2 && needed_.size() > 3 && !is_value(fields[0]);
  const auto is_missing = [](auto field) { return parse_cell(field).kind == Cell::Kind::missing; };
  return !is_setting &&
         (std::ranges::any_of(fields, is_value) || std::ranges::any_of(fields, is_missing));
}

bool RecordParser::take_header(const Fields& fields) {
  const auto place_of = [&](std::size_t column) -> std::size_t {
    const std::string& name = format_.names[column];
    if (name.empty() || (column < fields.size() && fields[column] == name)) return column;
    const auto is_named = [&](std::string_view field) {
      return field.size() == name.size() && base::lower_case(field) == base::lower_case(name);
    };
    const auto found = std::ranges::find_if(fields, is_named);
    return found == fields.end() ? SIZE_MAX : found - fields.begin();
  };
  // A label may well repeat the name of a column, but a number or a date cannot.
  const auto shows_header = [&](std::size_t column) {
    return format_.spellings[column].kind != Content::labels && !format_.names[column].empty() &&
           place_of(column) != SIZE_MAX &&
           parse_cell(format_.names[column]).kind == Cell::Kind::text;
  };
  const auto is_number = [&](std::size_t place) {
    return place < fields.size() && parse_cell(fields[place]).kind == Cell::Kind::number;
  };
  if ((separator_ != 0 && std::ranges::any_of(places_, is_number)) ||
      std::ranges::none_of(needed_, shows_header))
    return false;
  for (const std::size_t column : std::span(needed_).first(needed_.size() - 1)) {
    if (place_of(column) != SIZE_MAX) continue;
    // Names that were joined from several rows are in none of them.
    if (format_.dialect.has_joined_names) return true;
    throw DataError(fmt::format("this header has no column \"{}\", which the model needs",
                                format_.names[column]));
  }
  if (format_.dialect.has_joined_names && place_of(needed_.back()) == SIZE_MAX) return true;
  // R leaves out the name over its row names.
  if (fields.size() + 1 == format_.names.size() && format_.names[0].empty() &&
      fields[0] == format_.names[1])
    return true;
  std::ranges::transform(needed_, places_.begin(), place_of);
  width_ = fields.size();
  return true;
}

void RecordParser::read_row(const Fields& fields) {
  std::size_t filled = fields.size();
  while (filled > 0 && fields[filled - 1].empty()) --filled;
  // Fields that are left out must be the last: the target, and columns without a name.
  std::size_t least = width_;
  while (least > 0 && least <= format_.names.size() && format_.names[least - 1].empty()) --least;
  if (least == places_.back() + 1 && least > 1) --least;
  if (filled > std::max(width_, format_.names.size()) || fields.size() < least ||
      (filled > width_ && !format_.names[filled - 1].empty())) {
    throw DataError(fmt::format(
        "this row has {} fields, and should have {}; for other columns than the file had, start "
        "with a header",
        fields.size(), width_));
  }
  for (std::size_t i = 0; i < needed_.size(); ++i)
    values_[needed_[i]] =
        places_[i] < fields.size() ? read_cell(needed_[i], fields[places_[i]]) : no_value;
}

double RecordParser::read_number(std::size_t column, double number) {
  if (std::isnan(number)) return no_value;
  if (std::isinf(number) || format_.spellings[column].kind != Content::numbers)
    return read_cell(column, fmt::to_string(number));
  return is_code(number, codes_) ? no_value : number;
}

double RecordParser::read_cell(std::size_t column, std::string_view text) {
  text = base::trim(text);
  const Spelling& spelling = format_.spellings[column];
  const Cell cell =
      spelling.is_key && !text.empty() ? Cell{Cell::Kind::text, no_value} : parse_cell(text);
  if (cell.kind == Cell::Kind::empty || cell.kind == Cell::Kind::missing ||
      std::ranges::count(format_.missing, text) > 0)
    return no_value;
  if (spelling.kind == Content::labels && column == needed_.back())
    return coded_target(format_.names[column], spelling.labels, text);
  if (spelling.kind == Content::labels) {
    const double number = books_[column]->number_of(
        cell.kind == Cell::Kind::number ? fmt::to_string(cell.value) : std::string(text));
    return std::isnan(number) ? -1 : number;
  }
  const bool is_number = spelling.kind == Content::numbers;
  const auto value = is_number ? number_in(cell, spelling.decimal) : time_in(text, spelling);
  if (value) return is_number && is_code(*value, codes_) ? no_value : *value;
  throw DataError(fmt::format(
      R"(column "{}" has "{}", which is not {} as the model's file wrote them)",
      format_.names[column], text.substr(0, 60), is_number ? "a finite number" : "a time"));
}

}  // namespace kafbench::datasets
