#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <datasets/table.hpp>

/// The columns' names, with "|" between them.
inline std::string names_of(const kafbench::datasets::Table& table) {
  std::vector<std::string> names;
  for (const auto& column : table.columns) names.push_back(column.name);
  return fmt::to_string(fmt::join(names, "|"));
}

inline std::string remarks_of(const kafbench::datasets::Table& table) {
  return fmt::to_string(fmt::join(table.remarks, " "));
}

/// Such as "1 2" or "1+0j 2-3j".
inline std::string numbers_text(const kafbench::datasets::Column& column) {
  std::vector<std::string> cells;
  for (std::size_t row = 0; row < column.values.size(); ++row) {
    cells.push_back(fmt::to_string(column.values[row]));
    if (column.is_complex()) cells.back() += fmt::format("{:+}j", column.imaginary.at(row));
  }
  return fmt::to_string(fmt::join(cells, " "));
}
