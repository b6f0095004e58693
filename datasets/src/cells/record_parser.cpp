#include <fmt/format.h>

#include <base/names.hpp>
#include <cmath>
#include <datasets/complex_text.hpp>
#include <datasets/files.hpp>
#include <datasets/record_parser.hpp>
#include <utility>

#include "amount.hpp"
#include "cell_reader.hpp"
#include "json_kind.hpp"
#include "records.hpp"

namespace kafbench::datasets {

RecordFormat RecordFormat::of(const Table& table, const std::vector<std::size_t>& needed,
                              const std::vector<std::string>& missing) {
  RecordFormat format{.dialect = table.dialect, .missing = missing};
  for (const Column& column : table.columns) {
    const bool is_needed = std::ranges::count(needed, format.names.size()) > 0;
    format.spellings.push_back(is_needed ? column.spelling : Spelling());
    format.spellings.back().is_complex = is_needed && column.is_complex();
    format.names.push_back(column.is_unnamed ? "" : column.name);
  }
  return format;
}

bool RecordFormat::has_complex_column() const {
  return std::ranges::any_of(spellings, &Spelling::is_complex);
}

RecordParser::RecordParser(RecordFormat format, std::vector<std::size_t> needed,
                           const std::vector<std::size_t>& targets)
    : format_(std::move(format)),
      needed_(std::move(needed)),
      width_(format_.names.size()),
      cells_(std::make_unique<CellReader>(format_, targets)),
      values_(width_ + 1, no_value) {
  if (format_.has_complex_column()) values_.resize(2 * width_ + 1, 0);
  for (const std::size_t target : targets) std::erase(needed_, target);
  inputs_ = needed_.size();
  needed_.insert(needed_.end(), targets.begin(), targets.end());
  places_ = needed_;
}

RecordParser::~RecordParser() = default;

RecordFormat RecordParser::format() const {
  RecordFormat now = format_;
  now.spellings = cells_->spellings();
  return now;
}

// The header's or the file's own, if it fits; but a comma that is the decimal mark comes last. A
// workbook has none, and is continued as text.
char RecordParser::separator_for(std::string_view line) const {
  if (separator_ != 0) return separator_;
  if (format_.names.size() == 1) return one_column;
  const char usual = format_.dialect.separator;
  const char own = usual == ',' && cells_->decimal == ',' ? ';' : usual;
  for (const char separator : {header_separator_, own, ';', '\t', ','}) {
    if (separator != 0 && line.find(separator) != std::string_view::npos) return separator;
  }
  return usual != 0 ? usual : blanks;
}

void RecordParser::parse(std::string_view line,
                         const std::function<void(std::span<const double>)>& take) {
  if (line.find('\0') != std::string_view::npos)
    throw DataError("this is not UTF-8 text; convert it with iconv");
  std::string decoded;
  if (std::ranges::any_of(line, [](unsigned char c) { return c > 127; }))
    line = decoded = decode_text(std::string(line), "this line");
  if (separator_ == 0 && !json_kind(line).empty())
    throw DataError("this is JSON lines; send rows of CSV");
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
  if (take_header(fields)) {
    header_separator_ = separator;
    return;
  }
  if (may_be_title && !looks_like_row(fields)) return;
  constexpr std::array gap{no_value, 0.0, no_value};
  for (; empty_lines_ > 0; --empty_lines_) take(std::span(gap).first(values_.size()));
  if (records.quoting_is_broken())
    throw DataError("a quoted field is not closed where it should end");
  const char usual = format_.dialect.separator;
  cells_->has_other_separator = usual != 0 && separator != usual;
  read_row(fields);
  values_[format_.names.size()] = take_zone();
  separator_ = separator;
  take(values_);
}

// Where the file had a title or units, a spoilt row must not pass for those.
bool RecordParser::looks_like_row(const Fields& fields) const {
  const auto is_value = [&](std::string_view field) {
    if (format_.has_complex_column() && complex_in(field)) return true;
    return parse_cell(field).kind == Cell::Kind::number || parse_amount(field) ||
           parse_stamp(field);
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
  const bool is_forecast =
      std::ranges::all_of(std::span(needed_).subspan(inputs_),
                          [&](std::size_t target) { return place_of(target) == SIZE_MAX; });
  for (const std::size_t column : std::span(needed_).first(inputs_)) {
    if (place_of(column) != SIZE_MAX || (is_forecast && std::ranges::count(spared_, column) > 0))
      continue;
    // Names that were joined from several rows are in none of them.
    if (format_.dialect.has_joined_names) return true;
    throw HeaderError(fmt::format("this header has no column \"{}\", which the model needs",
                                  format_.names[column]));
  }
  if (format_.dialect.has_joined_names && std::ranges::count(needed_, SIZE_MAX, place_of) > 0)
    return true;
  // R leaves out the name over its row names.
  if (fields.size() + 1 == format_.names.size() && format_.names[0].empty() &&
      fields[0] == format_.names[1])
    return true;
  std::ranges::transform(needed_, places_.begin(), place_of);
  width_ = fields.size();
  return true;
}

// Fields that are left out must be the last: targets, and columns without a name.
std::size_t RecordParser::least_fields() const {
  std::size_t least = width_;
  while (least > 0 && least <= format_.names.size() && format_.names[least - 1].empty()) --least;
  while (least > 1 && std::ranges::count(std::span(places_).subspan(inputs_), least - 1) > 0)
    --least;
  return least;
}

void RecordParser::put(std::size_t column, std::complex<double> value) {
  values_[column] = value.real();
  if (format_.spellings[column].is_complex)
    values_[format_.names.size() + 1 + column] = value.imag();
}

void RecordParser::read_row(const Fields& fields) {
  std::size_t filled = fields.size();
  while (filled > 0 && fields[filled - 1].empty()) --filled;
  if (filled > std::max(width_, format_.names.size()) || fields.size() < least_fields() ||
      (filled > width_ && !format_.names[filled - 1].empty())) {
    throw DataError(fmt::format(
        "this row has {} fields, and should have {}; for other columns than the file had, start "
        "with a header",
        fields.size(), width_));
  }
  for (std::size_t i = 0; i < needed_.size(); ++i)
    put(needed_[i],
        read_complex_cell(needed_[i], places_[i] < fields.size() ? fields[places_[i]] : ""));
}

double RecordParser::read_number(std::size_t column, double number) {
  return cells_->read(column, number);
}

double RecordParser::read_cell(std::size_t column, std::string_view text) {
  return cells_->read(column, text);
}

std::complex<double> RecordParser::read_complex_number(std::size_t column,
                                                       std::complex<double> number) {
  return cells_->read_complex(column, number);
}

std::complex<double> RecordParser::read_complex_cell(std::size_t column, std::string_view text) {
  return cells_->read_complex(column, text);
}

void RecordParser::prescribe(std::optional<char> decimal, std::optional<DateOrder> dates) {
  cells_->decimal = decimal;
  cells_->dates = dates;
}

void RecordParser::go_on_from(double time, double step) {
  cells_->last_time = time;
  cells_->step = step;
}

double RecordParser::take_zone() { return std::exchange(cells_->zone, 0); }

std::vector<std::string> RecordParser::take_remarks() { return std::exchange(cells_->remarks, {}); }

}  // namespace kafbench::datasets
