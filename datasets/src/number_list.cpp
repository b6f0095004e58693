#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <datasets/complex_text.hpp>
#include <datasets/limits.hpp>
#include <datasets/number_list.hpp>

namespace kafbench::datasets {
namespace {

NumberList checked_list(Column list, const std::string& file) {
  if (!list.fault.empty()) throw DataError(list.fault);
  blame_infinity(list, file);
  const std::vector<double>& numbers = list.values;
  if (numbers.size() > limits::list_items)
    throw DataError(fmt::format("{} has {} numbers, and the limit for a list is {}", file,
                                numbers.size(), limits::list_items));
  const auto gap = std::ranges::find_if(numbers, [](double x) { return !std::isfinite(x); });
  if (gap != numbers.end())
    throw DataError(fmt::format("{}: item {} of the list, counted from 0, is {}", file,
                                gap - numbers.begin(), std::isnan(*gap) ? "missing" : "infinite"));
  return {std::move(list.values), std::move(list.imaginary)};
}

void append_to_list(Column more, Column& list) {
  if (list.fault.empty()) list.fault = more.fault;
  if (list.is_complex() || more.is_complex()) {
    make_complex(list);
    make_complex(more);
  }
  std::ranges::copy(more.values, std::back_inserter(list.values));
  std::ranges::copy(more.imaginary, std::back_inserter(list.imaginary));
}

}  // namespace

NumberList numbers_in(const Table& table, const std::string& file,
                      const std::optional<std::string>& column) {
  if (column && table.short_vectors.contains(*column))
    return checked_list(table.short_vectors.at(*column), file);
  if (column) return checked_list(table.columns[table.find(*column, file)], file);
  std::vector<std::string> names;
  for (const Column& one : table.columns) {
    if (!one.is_unnamed) names.push_back(one.name);
  }
  // A file's only real vector is its list, even beside shorter complex ones.
  for (const auto& [name, other] : table.short_vectors) {
    if (!other.is_complex() || table.columns[0].is_complex()) names.push_back(name);
  }
  // The scalars of a MAT-file make a row too, but in no order that anyone chose.
  const bool is_row = table.rows() == 1 && table.columns[0].name == "1";
  if (names.size() != 1 && !is_row) {
    const std::size_t shown = std::min<std::size_t>(names.size(), 8);
    throw DataError(fmt::format(
        R"({} holds more than one list: {}{}. Choose one, as in {{ file = "…", column = "{}" }})",
        file, fmt::join(names.data(), names.data() + shown, ", "),
        shown < names.size() ? " and more" : "", names.empty() ? "1" : names[0]));
  }
  Column list;
  for (const Column& one : table.columns) {
    if (is_row || !one.is_unnamed) append_to_list(one, list);
  }
  return checked_list(std::move(list), file);
}

std::vector<double> list_in(const Table& table, const std::string& file,
                            const std::optional<std::string>& column) {
  NumberList list = numbers_in(table, file, column);
  const auto found = std::ranges::find_if(list.imaginary, [](double part) { return part != 0; });
  if (found == list.imaginary.end()) return std::move(list.values);
  const auto item = static_cast<std::size_t>(found - list.imaginary.begin());
  throw DataError(
      fmt::format("{}: item {} of the list, counted from 0, is the complex number {}, and these "
                  "numbers must be real",
                  file, item, complex_text({list.values[item], *found})));
}

}  // namespace kafbench::datasets
