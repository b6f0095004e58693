#include "cell_reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <base/names.hpp>
#include <cmath>
#include <datasets/complex_text.hpp>
#include <utility>

#include "amount.hpp"
#include "complex_cell.hpp"
#include "missing.hpp"

namespace kafbench::datasets {
namespace {

constexpr std::size_t most_named_labels = 3;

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

double reading_in(const Stamp& stamp, DateOrder order) {
  return stamp.readings.at(static_cast<std::size_t>(order));
}

}  // namespace

CellReader::CellReader(const RecordFormat& format, std::vector<std::size_t> targets)
    : names_(format.names),
      spellings_(format.spellings),
      missing_(format.missing),
      codes_(missing_numbers(missing_)),
      targets_(std::move(targets)),
      new_labels_(spellings_.size()) {
  for (const Spelling& spelling : spellings_) books_.emplace_back(spelling.labels);
}

std::vector<Spelling> CellReader::spellings() const {
  std::vector<Spelling> now = spellings_;
  for (std::size_t i = 0; i < now.size(); ++i) now[i].labels = books_[i].labels();
  return now;
}

double CellReader::read(std::size_t column, double number) {
  if (std::isnan(number)) return no_value;
  if (std::isinf(number) || spellings_[column].kind != Content::numbers)
    return read(column, fmt::to_string(number));
  return is_code(number, codes_) ? no_value : number;
}

double CellReader::read(std::size_t column, std::string_view text) {
  text = base::trim(text);
  const Spelling& spelling = spellings_[column];
  // A long date is no mark for a missing value, and trying it as a number is slow.
  const bool is_date =
      spelling.kind == Content::dates && text.size() >= 10 && text[0] >= '0' && text[0] <= '9';
  const Cell cell = is_date || (spelling.is_key && !text.empty()) ? Cell{Cell::Kind::text, no_value}
                                                                  : parse_cell(text);
  if (cell.kind == Cell::Kind::empty || cell.kind == Cell::Kind::missing ||
      std::ranges::count(missing_, text) > 0)
    return no_value;
  if (spelling.kind == Content::labels && std::ranges::count(targets_, column) > 0)
    return coded_target(names_[column], spelling.labels, text);
  if (spelling.kind == Content::labels)
    return read_label(column,
                      std::isnan(cell.value) ? std::string(text) : fmt::to_string(cell.value));
  const bool is_number = spelling.kind == Content::numbers;
  const auto value = is_number ? read_amount(column, cell, text) : read_time(column, text);
  if (value) return is_number && is_code(*value, codes_) ? no_value : *value;
  if (is_number && (cell.mark == Cell::Mark::complex || complex_in(text)))
    refuse_complex(column, text);
  throw DataError(
      fmt::format(R"(column "{}" has "{}", which is not {} as the model's file wrote them{})",
                  names_[column], text.substr(0, 60), is_number ? "a finite number" : "a time",
                  is_number && !std::isnan(cell.value) ? "; --decimal sets another mark" : ""));
}

std::complex<double> CellReader::read_complex(std::size_t column, std::complex<double> number) {
  const bool is_complex = spellings_[column].is_complex;
  const double size = std::abs(number);  // infinite if either part is, and else NaN if either is
  if (std::isnan(size) || (is_complex && is_code(number, codes_)))
    return {no_value, is_complex ? no_value : 0};
  if (number.imag() == 0) return read(column, number.real());
  if (!is_complex) refuse_complex(column, complex_text(number));
  return std::isinf(size) ? read_complex(column, complex_text(number)) : number;
}

std::complex<double> CellReader::read_complex(std::size_t column, std::string_view text) {
  if (!spellings_[column].is_complex) return read(column, text);
  text = base::trim(text);
  const std::optional<ComplexCell> cell = parse_finite_complex(text);
  if (!cell || std::ranges::count(missing_, text) > 0) {
    const double real = read(column, text);
    return {real, std::isnan(real) ? no_value : 0};
  }
  if (!cell->fits(decimal.value_or(spellings_[column].decimal))) {
    throw DataError(fmt::format(
        R"(column "{}" has "{}", which is not a number as the model's file wrote them; --decimal sets another mark)",
        names_[column], text.substr(0, 60)));
  }
  return is_code(cell->value, codes_) ? std::complex(no_value, no_value) : cell->value;
}

void CellReader::refuse_complex(std::size_t column, std::string_view text) const {
  throw DataError(fmt::format(
      R"(column "{}" has "{}", which is complex, {})", names_[column], text.substr(0, 60),
      spellings_[column].is_complex ? "where a real number is needed"
                                    : "but the model's file had real numbers there"));
}

double CellReader::read_label(std::size_t column, const std::string& label) {
  LabelBook& book = books_[column];
  const std::size_t known = book.labels().size();
  const double number = book.number_of(label);
  if (number < static_cast<double>(known)) return number;
  const auto twin = std::ranges::find_if(book.labels(), [&](const std::string& other) {
    return other.size() == label.size() && other != label &&
           base::lower_case(other) == base::lower_case(label);
  });
  const bool has_twin = twin != book.labels().end() && !std::isnan(number);
  if (++new_labels_[column] <= most_named_labels || has_twin) {
    remarks.push_back(fmt::format(
        R"(column "{}" has "{}", which the model has never met{})", names_[column],
        label.substr(0, 60), has_twin ? fmt::format(R"(; it is not taken for "{}")", *twin) : ""));
  }
  return std::isnan(number) ? -1 : number;
}

std::optional<double> CellReader::read_amount(std::size_t column, Cell cell,
                                              std::string_view text) const {
  const Spelling& spelling = spellings_[column];
  if (cell.kind == Cell::Kind::text) {
    const std::optional<Amount> amount = parse_amount(text);
    if (amount && amount->unit == spelling.unit) cell = amount->cell;
  }
  const char mark = decimal.value_or(spelling.decimal);
  const bool is_its_habit = spelling.groups_thousands.value_or(true) && !has_other_separator;
  if (decimal || is_its_habit || !cell.is_in_thousands(mark) || spelling.unit == "$")
    return cell.with_decimal(mark);
  throw DataError(
      fmt::format(R"(column "{}" has "{}", which could be {} or {}; set --decimal to "." or ",")",
                  names_[column], text, cell.value, cell.with_decimal(mark).value_or(0)));
}

std::optional<double> CellReader::read_time(std::size_t column, std::string_view text) {
  const std::optional<Stamp> stamp = parse_stamp(text);
  if (!stamp) return std::nullopt;
  const double time = reading_in(*stamp, order_for(column, *stamp, text));
  if (std::isnan(time)) return std::nullopt;
  const double own_zone = zone_for(column, *stamp);
  zone += own_zone;
  return time - own_zone;
}

// A date alone may be that of the last row, and its zone is not yet taken off.
bool CellReader::goes_on(double time) const {
  return time > last_time - 1.5 * seconds_in_a_day &&
         time < last_time + std::max(2.5 * step, 8 * seconds_in_a_day);
}

DateOrder CellReader::order_for(std::size_t column, const Stamp& stamp, std::string_view text) {
  using enum DateOrder;
  Spelling& spelling = spellings_[column];
  if (spelling.kind != Content::dates || stamp.readings[0] == stamp.readings[1])
    return spelling.kind == Content::dates ? dates.value_or(spelling.order) : spelling.order;
  const std::string mark = mark_in_date(text);
  if (!dates && spelling.order_mark == mark) return spelling.order;

  std::vector<DateOrder> possible{day_first, month_first, year_first};
  std::erase_if(possible, [&](DateOrder order) { return std::isnan(reading_in(stamp, order)); });
  if (possible.size() > 1)
    std::erase_if(possible, [&](DateOrder order) { return !goes_on(reading_in(stamp, order)); });
  if (dates) possible = {*dates};
  // A model from 0.2 does not say whether its file showed the order, so only a conflict counts.
  const bool is_old = !spelling.order_mark && !dates;
  if (is_old && (possible.size() != 1 || possible[0] == spelling.order)) return spelling.order;
  if (is_old || possible.size() != 1) {
    throw DataError(fmt::format(
        R"(column "{}" has "{}", and the model's file does not settle the order of its day and month; set --dates to day-first or month-first)",
        names_[column], text));
  }
  if (!dates) {
    remarks.push_back(fmt::format(
        R"(column "{}" has "{}", which is read as {}, {}; if that is wrong, set --dates)",
        names_[column], text, date_order_names.at(static_cast<std::size_t>(possible[0])),
        format_time(reading_in(stamp, possible[0]), false)));
  }
  spelling.order_mark = mark;
  return spelling.order = possible[0];
}

double CellReader::zone_for(std::size_t column, const Stamp& stamp) {
  Spelling& spelling = spellings_[column];
  if (spelling.ignores_zone) return 0;
  const double own = stamp.zone.value_or(spelling.zone.value_or(0));
  const bool differs = spelling.order_mark && stamp.zone.has_value() != spelling.zone.has_value();
  if (differs && own != 0 && !std::exchange(has_told_of_zone_, true)) {
    remarks.push_back(
        stamp.zone
            ? fmt::format(
                  R"(column "{}" has a zone, and the model's file had none, so the file's times are taken for UTC)",
                  names_[column])
            : fmt::format(
                  R"(column "{}" has no zone, so it is taken to be UTC{:+g} hours, as the last was)",
                  names_[column], own / 3600));
  }
  if (spelling.zone) spelling.zone = own;
  return own;
}

}  // namespace kafbench::datasets
