#pragma once

#include <fmt/format.h>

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
