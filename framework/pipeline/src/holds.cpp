#include <pipeline/holds.hpp>
#include <set>

namespace kafbench::pipeline {

std::uint32_t age_at(const datasets::Column& column, const Layout& layout, std::size_t row) {
  if (!column.ages.empty()) return column.ages[row];
  std::uint32_t age = 0;
  for (; std::isnan(column.values[row]); row -= layout.series, ++age) {
    if (row < layout.start_of(row) + layout.series) return no_age;
  }
  return age;
}

std::vector<std::size_t> held_columns(const Layout& layout) {
  std::set<std::size_t> columns;
  for (const Input& input : layout.inputs) {
    if (input.is_held) columns.insert(input.column);
  }
  return {columns.begin(), columns.end()};
}

void note_ages(datasets::Table& table, const Layout& layout, std::span<const std::size_t> columns) {
  for (const std::size_t index : columns) {
    datasets::Column& column = table.columns[index];
    column.ages.resize(column.values.size());
    for (std::size_t row = 0; row < column.ages.size(); ++row) {
      const bool is_first = row < layout.start_of(row) + layout.series;
      column.ages[row] =
          next_age(is_first ? no_age : column.ages[row - layout.series], column.values[row]);
    }
  }
}

}  // namespace kafbench::pipeline
