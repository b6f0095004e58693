#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats.hpp"
#include "mat_file.hpp"

namespace kafbench::datasets {
namespace {

void add_columns(Table& table, const std::string& name, const MatValue& matrix, std::size_t rows,
                 const std::filesystem::path& path) {
  const bool by_rows = matrix.rows == rows;
  const std::size_t count = matrix.numbers.size() / rows;
  for (std::size_t i = 0; i < count; ++i) {
    Column& column = table.columns.emplace_back();
    column.name = count == 1 ? name : fmt::format("{}_{}", name, i + 1);
    for (std::size_t n = 0; n < rows; ++n) {
      column.values.push_back(matrix.numbers[by_rows ? i * rows + n : n * count + i]);
      if (std::isinf(column.values.back()) && column.fault.empty()) {
        column.fault =
            fmt::format("{}: entry {} of \"{}\" is infinite", path.string(), n + 1, column.name);
      }
    }
  }
}

}  // namespace

Table read_mat_table(const std::filesystem::path& path) {
  const MatFields variables = read_mat_file(path);
  std::size_t rows = 0;
  for (const auto& [name, value] : variables) rows = std::max({rows, value.rows, value.columns});
  if (rows == 0) {
    throw DataError(fmt::format("{}: it has no vector or matrix of real numbers{}", path.string(),
                                variables.contains("gps_data")
                                    ? "; for GPS data, add name = \"gps\""
                                    : " outside a struct or a cell"));
  }
  Table table{.format = {"MAT-file"}};
  for (const auto& [name, value] : variables) {
    if (value.rows == rows || value.columns == rows) {
      check_shape(rows, table.columns.size() + value.numbers.size() / rows, path.string());
      add_columns(table, name, value, rows, path);
    } else if (std::max(value.rows, value.columns) != 1) {
      table.remarks.push_back(fmt::format(
          "The variable {} is not {} rows of real numbers, and is not read.", name, rows));
    }
  }
  return table;
}

}  // namespace kafbench::datasets
