#include "variables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace kafbench::datasets {
namespace {

void add_columns(Table& table, const std::string& name, const Variable& matrix, std::size_t rows,
                 std::string_view origin) {
  const bool by_rows = matrix.rows == rows;
  const std::size_t count = by_rows ? matrix.columns : matrix.rows;
  check_shape(rows, table.columns.size() + count, origin);
  for (std::size_t i = 0; i < count; ++i) {
    Column& column = table.columns.emplace_back();
    column.name = count == 1 ? name : fmt::format("{}_{}", name, i + 1);
    for (std::size_t n = 0; n < rows; ++n) {
      const std::size_t at = by_rows ? i * rows + n : n * count + i;
      column.values.push_back(matrix.numbers[at]);
      if (matrix.is_complex) column.imaginary.push_back(matrix.imaginary[at]);
    }
    blame_infinity(column, origin);
  }
}

std::size_t length_of(const Variable& variable) {
  return variable.rows == 0 || variable.columns == 0 ? 0
                                                     : std::max(variable.rows, variable.columns);
}

// Scalars alone make no table where the file has something more that could not be read.
void check_any_is_usable(const Variables& variables, std::string_view origin) {
  std::size_t longest = 0;
  std::vector<std::string> causes;
  for (const auto& [name, variable] : variables) {
    if (!variable.obstacle.empty()) causes.push_back(name + " " + variable.obstacle);
    longest = std::max(longest, length_of(variable));
  }
  if (longest > (causes.empty() ? 0 : 1)) return;
  if (variables.contains("gps_data")) causes = {"For GPS data, add name = \"gps\""};
  std::string message = fmt::format("{}: it has no vector or matrix of numbers", origin);
  for (std::size_t i = 0; i < std::min<std::size_t>(causes.size(), 5); ++i)
    message += ".\n  " + causes[i];
  throw DataError(message);
}

// The first of the variables that become columns; see table_of_variables().
const Variables::value_type& leading_variable(const Variables& variables) {
  constexpr std::size_t shortest_share = 10;  // taps and settings are shorter than a tenth
  const auto length = [](const auto& named) { return length_of(named.second); };
  const auto has_company = [&](const auto& named) {
    return std::min(named.second.rows, named.second.columns) > 1 ||
           std::ranges::count(variables, length(named), length) > 1;
  };
  const auto& longest = *std::ranges::max_element(variables, {}, length);
  if (!longest.second.is_complex) return longest;
  const auto& shared = *std::ranges::max_element(
      variables, {}, [&](const auto& named) { return has_company(named) ? length(named) : 0; });
  const bool is_signal = length(shared) > 1 && shortest_share * length(shared) >= length(longest);
  return has_company(shared) && is_signal ? shared : longest;
}

}  // namespace

Variable shaped_variable(std::span<const std::size_t> sides) {
  std::vector<std::size_t> kept(sides.begin(), sides.end());
  if (kept.size() > 2) std::erase(kept, 1);
  if (kept.size() > 2) {
    return {.obstacle = fmt::format(
                "is a {}-D array, {}; reshape it to two dimensions, with a row for each sample",
                sides.size(), fmt::join(sides, " × "))};
  }
  kept.resize(2, 1);
  return {.rows = kept[0], .columns = kept[1]};
}

Variable unreadable_variable(const std::string& class_name) {
  static const std::map<std::string, std::string> known{
      {"table",
       "is a MATLAB table, and tables cannot be read; use writetable, or save table2array of it"},
      {"timetable", "is a MATLAB timetable, and tables cannot be read; use writetimetable"},
      {"sparse", "is a sparse matrix; save full(…) of it"},
      {"struct", "is a struct; save its fields as variables, with save -struct"},
      {"cell", "is a cell array; save cell2mat of it"},
      {"char", "is text"},
      {"string", "is text"}};
  if (known.contains(class_name)) return {.obstacle = known.at(class_name)};
  return {.obstacle =
              class_name.empty()
                  ? "is an object, such as a table or a string, and not an array of numbers"
                  : fmt::format("is of the class {}, and not an array of numbers", class_name)};
}

Table table_of_variables(const Variables& variables, std::string_view origin, std::string format) {
  check_any_is_usable(variables, origin);
  const auto& [longest, its] = leading_variable(variables);
  const std::size_t rows = length_of(its);
  Table table{.format = {std::move(format)}};
  for (const auto& [name, variable] : variables) {
    if (length_of(variable) == rows) {
      add_columns(table, name, variable, rows, origin);
      continue;
    }
    table.unread[name] =
        !variable.obstacle.empty()
            ? variable.obstacle
            : fmt::format(
                  "is {} × {}, and the columns are as long as {}, which is {} × {}; save only "
                  "variables with the same number of samples",
                  variable.rows, variable.columns, longest, its.rows, its.columns);
    if (variable.numbers.size() > 1 && variable.numbers.size() == length_of(variable))
      table.short_vectors[name] = {
          .name = name, .values = variable.numbers, .imaginary = variable.imaginary};
    if (length_of(variable) != 1)
      table.remarks.push_back(
          fmt::format("The variable {} is not read: it {}.", name, table.unread[name]));
  }
  return table;
}

}  // namespace kafbench::datasets
