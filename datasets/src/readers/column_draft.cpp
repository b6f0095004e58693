#include "column_draft.hpp"

#include <fmt/format.h>

#include <base/names.hpp>
#include <cmath>
#include <datasets/limits.hpp>
#include <set>
#include <utility>

#include "amount.hpp"

namespace kafbench::datasets {

namespace {

bool could_be_month(std::string_view text) {
  if (text.size() < 6 || text.size() > 7 || text[text.size() - 5] != '.') return false;
  const std::string_view century = text.substr(text.size() - 4, 2);
  return (century == "19" || century == "20") && text[0] != '-' && parse_stamp(text);
}

// From the number that it was first taken for.
double start_of_month(double number) {
  const double month = std::floor(number);
  return start_of_day(std::round(1e4 * (number - month)), month, 1);
}

std::string why_no_numbers(const Column& column, bool may_hold_amounts) {
  if (column.spelling.kind == Content::prose)
    return fmt::format("and over {} other texts, which are too many to be labels", limits::labels);
  return may_hold_amounts ? "which is taken as a label; for a number, set amounts = true"
                          : "which is not a finite number";
}

bool shows_groups(std::string_view text) {
  return text.size() > 6 && text.find_first_of(".,") != text.find_last_of(".,");
}

}  // namespace

void ColumnDraft::add(std::size_t index, std::size_t line, const Cell& cell,
                      std::string_view text) {
  const bool is_text = cell.kind == Cell::Kind::text || cell.mark == Cell::Mark::complex;
  if (is_key_ ? cell.kind != Cell::Kind::empty : is_text) return add_text(index, line, text);
  if (cell.kind != Cell::Kind::number) return;
  if (months_ == numbers_ && could_be_month(base::trim(text))) {
    ++months_;
    has_padded_month_ = has_padded_month_ || base::trim(text).starts_with('0');
  }
  ++numbers_;
  has_bare_number_ = has_bare_number_ || cell.value != 0;
  first_number_.see(line, text);
  add_number(index, line, cell, text);
}

void ColumnDraft::add_text(std::size_t index, std::size_t line, std::string_view text) {
  const std::string_view trimmed = base::trim(text);
  if (!is_key_ && amounts_ == texts_) add_amount(index, line, trimmed);
  ++texts_;
  first_text_.see(line, text);
  text_.add(index, line, trimmed, /*may_be_time=*/!is_key_);
  if (const auto cell = is_key_ ? std::nullopt : parse_finite_complex(trimmed)) {
    complex_.add(index, line, *cell, text);
  } else {
    first_stray_.see(line, text);
  }
}

void ColumnDraft::admit_complex() {
  is_complex_ = true;
  numbers_ += complex_.cells();
  texts_ -= complex_.cells();
  first_text_ = first_stray_;
  for (const auto& [decimal, mark] :
       {std::pair('.', Cell::Mark::point), {',', Cell::Mark::comma}}) {
    if (!first(mark)) marks_.at(static_cast<std::size_t>(mark)) = complex_.first_with(decimal);
  }
}

void ColumnDraft::add_amount(std::size_t index, std::size_t line, std::string_view text) {
  const std::optional<Amount> amount = parse_amount(text);
  if (!amount || (amounts_ > 0 && amount->unit != unit_)) return;
  ++amounts_;
  unit_ = amount->unit;
  add_number(index, line, amount->cell, text);
}

// Beside percentages, a bare 0.5 could mean half of one or a half.
bool ColumnDraft::holds_amounts(const ReadOptions& options) const {
  if (amounts_ == 0 || amounts_ < texts_ || numbers_ >= texts_) return false;
  const bool is_clear = unit_ != "%" || !has_bare_number_;
  return is_clear && (options.amounts || text_.labels() > limits::few_labels);
}

// A measurement may stay near 1.2000, but would not step through the whole numbers too.
bool ColumnDraft::holds_months(const std::string& name) const {
  if (months_ < 2 || months_ < numbers_ || texts_ > 0) return false;
  std::set<double> months;
  for (const double value : values_) {
    if (!std::isnan(value)) months.insert(std::floor(value));
  }
  const std::string lower = base::lower_case(name);
  return has_padded_month_ || months.size() >= (lower == "date" || lower == "month" ? 2 : 6);
}

void ColumnDraft::add_number(std::size_t index, std::size_t line, const Cell& cell,
                             std::string_view text) {
  groups_thousands_ = groups_thousands_ || (std::abs(cell.value) >= 1000 && shows_groups(text));
  values_.resize(index, no_value);
  values_.push_back(cell.value);
  marks_.at(static_cast<std::size_t>(cell.mark)).see(line, text);
  if (cell.mark == Cell::Mark::point_or_thousands || cell.mark == Cell::Mark::comma_or_thousands) {
    auto& doubtful =
        cell.mark == Cell::Mark::point_or_thousands ? doubtful_points_ : doubtful_commas_;
    doubtful.resize(index);
    doubtful.push_back(true);
  }
}

bool ColumnDraft::proves(char decimal) const {
  if (complex_.first_with(decimal) && holds_complex()) return true;
  return (numbers_ >= texts_ || amounts_ == texts_ || holds_complex()) &&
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

std::pair<Sighting, std::string> ColumnDraft::settle_decimal(Column& column,
                                                             std::optional<char> mark) {
  column.spelling.decimal = mark.value_or('.');
  const std::vector<bool>& in_thousands = mark == ',' ? doubtful_points_ : doubtful_commas_;
  for (std::size_t row = 0; row < in_thousands.size(); ++row) {
    if (in_thousands[row]) values_[row] = std::round(1000 * values_[row]);
  }
  column.spelling.groups_thousands = groups_thousands_ || !in_thousands.empty();
  if (mark == '.') return {first(Cell::Mark::comma), "but its decimal mark is a point"};
  if (mark == ',') return {first(Cell::Mark::point), "but its decimal mark is a comma"};
  return {first(Cell::Mark::comma_or_thousands),
          R"(whose comma could mark decimals or thousands; set decimal (--decimal) to "," or ".")"};
}

Column ColumnDraft::finish(std::string name, std::size_t rows, const ReadOptions& options,
                           std::optional<char> usual, const std::string& origin,
                           const std::string& line_prefix) && {
  if (holds_complex()) admit_complex();
  if (holds_amounts(options)) {
    numbers_ += std::exchange(texts_, 0);
    first_text_ = {};
    if (unit_ == "$" || unit_ == "£") usual = '.';
  } else {
    unit_.clear();
  }
  Column column{.name = std::move(name), .has_numbers = has_numbers(), .spelling = {.unit = unit_}};
  const auto accusation = [&](const Sighting& cell, std::string_view cause) {
    return fmt::format("{}{}: column \"{}\" has \"{}\", {}", line_prefix, cell.line, column.name,
                       cell.text, cause);
  };
  const auto blame = [&](const Sighting& cell, std::string_view cause) {
    if (cell && column.fault.empty()) column.fault = accusation(cell, cause);
  };

  if (texts_ > numbers_) {
    column.spelling.is_key = is_key_;
    column.values = std::move(values_);
    const Sighting stray = std::move(text_).finish(column, rows, options.dates);
    blame(first_stray_, why_no_numbers(column, amounts_ == texts_ && !options.amounts));
    // With no stray text, all are such as 2j.
    blame(first_text_, "which is taken as a label; a complex number is written as in 0+2j");
    if (column.spelling.kind == Content::prose) column.values.clear();
    if (column.spelling.kind != Content::labels && (stray || first_number_))
      column.time_fault =
          accusation(stray ? stray : first_number_, "which is no time like the others");
    return column;
  }
  blame(first_text_, "which is not a finite number");
  if (numbers_ == 0) {
    column.fault = fmt::format("{}: column \"{}\" has no numbers", origin, column.name);
    return column;
  }

  if (holds_months(column.name)) {
    std::ranges::transform(values_, values_.begin(), start_of_month);
    column.spelling = {.kind = Content::dates, .order_mark = ""};
    column.has_numbers = false;
    blame(first_number_, "which is a month, and not a number");
  } else {
    const auto [cell, cause] = settle_decimal(column, decimal(options.decimal, usual));
    blame(cell, cause);
    column.blames_a_gap = !cell;
  }
  values_.resize(rows, no_value);
  column.values = std::move(values_);
  if (is_complex_) std::move(complex_).finish(column);
  return column;
}

}  // namespace kafbench::datasets
