#include "evidence.hpp"

#include <cmath>
#include <pipeline/prepared.hpp>

namespace kafbench::choice {
namespace {

// The columns in which one series moves many times as far as another, if a target is one. All the
// targets are then among them.
std::vector<std::size_t> uneven_columns(const datasets::Table& table, Layout layout,
                                        std::span<const std::uint32_t> opening) {
  constexpr double uneven = 4;
  if (layout.series == 1) return {};
  layout.per_series = layout.measured_columns();
  const std::vector<SeriesStart> starts = find_starts(table, layout, opening);
  std::vector<std::size_t> found;
  const std::vector<datasets::Lane> lanes = layout.lanes_of(layout.per_series);
  bool has_uneven_target = false;
  for (std::size_t i = 0; i < lanes.size(); ++i) {
    if (lanes[i].is_imaginary) continue;  // it has the size of its real part
    Extent steps;
    for (const SeriesStart& start : starts) {
      if (const double step = start.unit.rows ? start.unit.tallies[i].step() : 0; step > 0)
        steps.add(step, step);
    }
    const bool is_uneven = steps.high() > uneven * steps.low();
    const bool is_target = layout.is_target(lanes[i].column);
    has_uneven_target = has_uneven_target || (is_uneven && is_target);
    if (is_uneven || is_target) found.push_back(lanes[i].column);
  }
  if (!has_uneven_target) found.clear();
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
  for (const datasets::Lane lane : layout.lanes_of(layout.measured_columns()))
    table[lane] = (*prepared.table)[lane];
  for (const WildCell& cell : prepared.wild) {
    datasets::Column& column = table.columns[cell.column];
    column.values[cell.row] = datasets::no_value;
    if (column.is_complex()) column.imaginary[cell.row] = datasets::no_value;
  }
  // A series that has no unit by then gets it from scored targets.
  std::erase_if(evidence.opening, [&](std::size_t row) {
    return !layout.has_targets(table, row) ||
           (!layout.per_series.empty() && !starts[row % layout.series].unit.rows);
  });
  evidence.timeline.table = std::make_shared<const datasets::Table>(std::move(table));
  return evidence;
}

}  // namespace kafbench::choice
