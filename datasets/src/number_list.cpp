#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <datasets/limits.hpp>
#include <datasets/number_list.hpp>

namespace kafbench::datasets {
namespace {

std::vector<double> checked_list(std::vector<double> numbers, const std::string& file) {
  if (numbers.size() > limits::list_items)
    throw DataError(fmt::format("{} has {} numbers, and the limit for a list is {}", file,
                                numbers.size(), limits::list_items));
  const auto gap = std::ranges::find_if(numbers, [](double x) { return !std::isfinite(x); });
  if (gap != numbers.end())
    throw DataError(fmt::format("{}: item {} of the list, counted from 0, is {}", file,
                                gap - numbers.begin(), std::isnan(*gap) ? "missing" : "infinite"));
  return numbers;
}

const std::vector<double>& numbers_of(const Column& column) {
  if (!column.fault.empty()) throw DataError(column.fault);
  return column.values;
}

}  // namespace

std::vector<double> list_in(const Table& table, const std::string& file,
                            const std::optional<std::string>& column) {
  if (column && table.short_vectors.contains(*column))
    return checked_list(table.short_vectors.at(*column), file);
  if (column) return checked_list(numbers_of(table.columns[table.find(*column, file)]), file);
  std::vector<std::string> names;
  for (const Column& one : table.columns) {
    if (!one.is_unnamed) names.push_back(one.name);
  }
  for (const auto& other : table.short_vectors) names.push_back(other.first);
  // The scalars of a MAT-file make a row too, but in no order that anyone chose.
  const bool is_row = table.rows() == 1 && table.columns[0].name == "1";
  if (names.size() != 1 && !is_row) {
    const std::size_t shown = std::min<std::size_t>(names.size(), 8);
    throw DataError(fmt::format(
        R"({} holds more than one list: {}{}. Choose one, as in {{ file = "…", column = "{}" }})",
        file, fmt::join(names.data(), names.data() + shown, ", "),
        shown < names.size() ? " and more" : "", names.empty() ? "1" : names[0]));
  }
  std::vector<double> numbers;
  for (const Column& one : table.columns) {
    if (is_row || !one.is_unnamed) std::ranges::copy(numbers_of(one), std::back_inserter(numbers));
  }
  return checked_list(std::move(numbers), file);
}

}  // namespace kafbench::datasets
