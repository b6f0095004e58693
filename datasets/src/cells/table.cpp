#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <base/names.hpp>
#include <cmath>
#include <datasets/limits.hpp>
#include <datasets/table.hpp>

namespace kafbench::datasets {

namespace {

// A name may be typed, or kept in an older suite, with its line breaks in any form.
std::string squeezed(const std::string& name) {
  std::string text = base::lower_case(name);
  for (auto at = text.find("_x000d_"); at != std::string::npos; at = text.find("_x000d_"))
    text.erase(at, 7);
  std::erase_if(text, [](unsigned char c) { return c <= ' '; });
  return text;
}

}  // namespace

bool Column::has_values_of(const Column& other) const {
  const auto is_same = [](double a, double b) {
    return a == b || (std::isnan(a) && std::isnan(b));
  };
  return std::ranges::equal(values, other.values, is_same) &&
         std::ranges::equal(imaginary, other.imaginary, is_same);
}

std::size_t Table::rows() const {
  std::size_t longest = 0;
  for (const Column& column : columns) longest = std::max(longest, column.values.size());
  return longest;
}

std::size_t Table::find(const std::string& name, const std::string& subject) const {
  const std::string loose = base::lower_case(base::trim(name));
  const auto fits = [&](const std::string& other) { return base::lower_case(other) == loose; };
  std::vector<std::string> names;
  std::array<std::vector<std::size_t>, 5> matches;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    names.push_back(columns[i].name);
    if (names[i] == name && !columns[i].is_unnamed) matches[0].push_back(i);
    if (fits(names[i]) && !columns[i].is_unnamed) matches[1].push_back(i);
    if (std::to_string(i + 1) == loose) matches[2].push_back(i);
    if (std::ranges::any_of(columns[i].aliases, fits)) matches[3].push_back(i);
    if (squeezed(names[i]) == squeezed(name)) matches[4].push_back(i);
  }
  for (const auto& found : matches) {
    if (found.size() == 1) return found[0];
    if (found.size() > 1) {
      throw DataError(
          fmt::format("columns {} and {} of {} are both called \"{}\"; give the number of one",
                      found[0] + 1, found[1] + 1, subject, name));
    }
  }
  for (const auto& [variable, cause] : unread) {
    if (fits(variable) || loose.starts_with(base::lower_case(variable) + "_"))
      throw DataError(
          fmt::format("the variable {} of {} is not read: it {}", variable, subject, cause));
  }
  throw DataError(
      fmt::format("{} has no column \"{}\"; {}", subject, name, base::suggest(name, names)));
}

void make_complex(Column& column) {
  if (column.is_complex()) return;
  for (const double value : column.values)
    column.imaginary.push_back(std::isfinite(value) ? 0 : value);
}

void blame_infinity(Column& column, std::string_view origin) {
  for (std::size_t row = 0; row < column.imaginary.size(); ++row) {
    double& real = column.values[row];
    double& imaginary = column.imaginary[row];
    if (std::isfinite(real) && std::isfinite(imaginary)) continue;
    real = imaginary = std::isinf(real) || std::isinf(imaginary) ? HUGE_VAL : no_value;
  }
  const auto found = std::ranges::find_if(column.values, [](double x) { return std::isinf(x); });
  if (found == column.values.end() || !column.fault.empty()) return;
  column.fault = fmt::format("{}: row {} of column \"{}\" is infinite", origin,
                             found - column.values.begin() + 1, column.name);
}

bool code_two_labels(Column& column) {
  std::vector<std::string>& labels = column.spelling.labels;
  if (!column.is_category() || labels.size() != 2) return false;
  if (labels[1] < labels[0]) {
    std::swap(labels[0], labels[1]);
    for (double& value : column.values) value = 1 - value;
  }
  column.fault.clear();
  column.has_numbers = true;
  return true;
}

std::string describe_coding(const Column& coded) {
  return fmt::format(R"(In {}, "{}" is taken as 0 and "{}" as 1.)", coded.name,
                     coded.spelling.labels[0], coded.spelling.labels[1]);
}

void renumber_labels(Column& column, Spelling& wanted) {
  std::vector<double> places;
  for (const std::string& label : column.spelling.labels) {
    const auto place = std::ranges::find(wanted.labels, label) - wanted.labels.begin();
    if (place == std::ssize(wanted.labels)) wanted.labels.push_back(label);
    places.push_back(static_cast<double>(place));
  }
  for (double& value : column.values)
    value =
        std::isnan(value) || places.empty() ? no_value : places[static_cast<std::size_t>(value)];
  column.spelling = wanted;
}

void check_shape(std::size_t rows, std::size_t columns, std::string_view origin) {
  if (columns > limits::columns) {
    throw DataError(
        fmt::format("{}: it has {} columns, and the limit is {}; a sample should be a row", origin,
                    columns, limits::columns));
  }
  if (rows > limits::cells / std::max<std::size_t>(columns, 1)) {
    throw DataError(fmt::format("{}: it has more than the limit of {} cells; use a part of it",
                                origin, limits::cells));
  }
}

}  // namespace kafbench::datasets
