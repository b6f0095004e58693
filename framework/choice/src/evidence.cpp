#include "evidence.hpp"

#include <cmath>
#include <pipeline/prepared.hpp>

namespace kafbench::choice {
namespace {

// The columns in which one series moves many times as far as another, if the target is one.
std::vector<std::size_t> uneven_columns(const datasets::Table& table, Layout layout,
                                        std::span<const std::uint32_t> opening) {
  constexpr double uneven = 4;
  if (layout.series == 1) return {};
  layout.per_series = layout.measured_columns();
  const std::vector<SeriesStart> starts = find_starts(table, layout, opening);
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < layout.per_series.size(); ++i) {
    Extent steps;
    for (const SeriesStart& start : starts) {
      if (const double step = start.unit.rows ? start.unit.tallies[i].step() : 0; step > 0)
        steps.add(step, step);
    }
    if (steps.high() > uneven * steps.low()) found.push_back(layout.per_series[i]);
    if (found.empty()) break;
  }
  return found;
}

}  // namespace

Evidence gather_evidence(const Timeline& timeline, Layout layout,
                         std::span<const std::uint32_t> opening) {
  layout.skips_outliers = true;
  layout.per_series = uneven_columns(*timeline.table, layout, opening);
  const std::vector<SeriesStart> starts = find_starts(*timeline.table, layout, opening);
  const Prepared prepared = prepare(timeline.table, layout, starts);
  Evidence evidence{timeline, {opening.begin(), opening.end()}, layout.per_series};
  if (prepared.table == timeline.table) return evidence;

  datasets::Table table = *timeline.table;
  for (const std::size_t column : layout.measured_columns())
    table.columns[column].values = prepared.table->columns[column].values;
  for (const WildCell& cell : prepared.wild)
    table.columns[cell.column].values[cell.row] = datasets::no_value;
  // A series that has no unit by then gets it from scored targets.
  std::erase_if(evidence.opening, [&](std::size_t row) {
    return std::isnan(table.columns[layout.targets[0].column].values[row]) ||
           (!layout.per_series.empty() && !starts[row % layout.series].unit.rows);
  });
  evidence.timeline.table = std::make_shared<const datasets::Table>(std::move(table));
  return evidence;
}

}  // namespace kafbench::choice
