// The rows at which a layout can make a sample.
#include <algorithm>
#include <cmath>
#include <pipeline/holds.hpp>
#include <pipeline/layout.hpp>
#include <set>

namespace kafbench::pipeline {

namespace {

// By the row of its target, whether the inputs of a sample may need a missing value. Elsewhere its
// lags, which can be thousands, need not be read.
std::vector<bool> targets_near_gaps(const datasets::Table& table, const Layout& layout) {
  std::vector<bool> is_near(table.rows());
  const std::vector<std::size_t> columns = layout.columns();
  const std::size_t leeway = layout.local_lags ? layout.local_lags->most_rows() : 0;
  const std::size_t reach = (layout.span() + leeway + 1) * layout.series;
  const std::size_t ahead = std::max<std::ptrdiff_t>(-layout.horizon, 0) * layout.series;
  for (const std::size_t column : std::set(columns.begin(), columns.end())) {
    const std::vector<double>& values = table.columns[column].values;
    for (std::size_t row = 0, end = 0; row < values.size() + ahead; ++row) {
      if (row < values.size() && std::isnan(values[row])) end = row + reach + 1;
      if (row < end && row >= ahead) is_near[row - ahead] = true;
    }
  }
  return is_near;
}

bool is_incomplete(const datasets::Table& table, const Layout& layout, std::size_t row,
                   bool may_lack_inputs) {
  const auto is_missing = [&](const Target& target) {
    return std::isnan(table.columns[target.column].values[layout.target_row(row)]) ||
           std::isnan(table.columns[target.scored()].values[layout.target_row(row)]) ||
           std::isnan(layout.base(table, row, {target.column}).value_or(0));
  };
  return std::ranges::any_of(layout.targets, is_missing) ||
         (may_lack_inputs && !layout.has_inputs(table, row));
}

}  // namespace

Rows rows_at_lead(Rows rows, const Layout& layout, std::ptrdiff_t lead) {
  for (std::uint32_t& row : rows)
    row += static_cast<std::uint32_t>((layout.horizon - lead) * layout.series);
  return rows;
}

Rows rows_from(std::size_t first, const datasets::Table& table, const Layout& layout) {
  Rows rows;
  const std::size_t end = table.rows();
  rows.reserve(end);
  for (std::size_t row = first; layout.last_row(row) < end; ++row)
    rows.push_back(static_cast<std::uint32_t>(row));
  return rows;
}

void drop_incomplete(Rows& rows, const datasets::Table& table, const Layout& layout,
                     bool inputs_may_be_missing) {
  const auto has_gaps = [&](std::size_t column) {
    return std::ranges::any_of(table.columns[column].values,
                               [](double value) { return std::isnan(value); });
  };
  if (std::ranges::none_of(layout.targets, has_gaps, &Target::column) &&
      std::ranges::none_of(layout.targets, has_gaps, &Target::scored) &&
      std::ranges::none_of(layout.inputs, has_gaps, &Input::column))
    return;
  const std::vector<bool> is_near_gap = targets_near_gaps(table, layout);
  std::optional<datasets::Table> aged;
  if (!held_columns(layout).empty()) note_ages(aged.emplace(table), layout, held_columns(layout));
  for (const std::ptrdiff_t lead : layout.leads()) {
    const Layout one = layout.at_lead(lead);
    std::erase_if(rows, [&](std::size_t row) {
      return is_incomplete(aged ? *aged : table, one, row + (layout.horizon - lead) * layout.series,
                           !inputs_may_be_missing && is_near_gap[layout.target_row(row)]);
    });
  }
}

}  // namespace kafbench::pipeline
