#include <algorithm>
#include <cmath>
#include <pipeline/holds.hpp>
#include <pipeline/prepared.hpp>
#include <set>

namespace kafbench::pipeline {
namespace {

std::pair<std::size_t, std::size_t> place_of(const WildCell& cell) {
  return {cell.row, cell.column};
}

// The first rows of one series.
std::vector<double> series_values(const datasets::Table& table, datasets::Lane lane,
                                  std::size_t series, std::size_t all, std::size_t end) {
  std::vector<double> values;
  for (std::size_t row = series; row < end; row += all) values.push_back(table.at(lane, row));
  return values;
}

// Shows one series' gauges its rows before `end`. Returns the cells that they hold back, each with
// its stand-in.
std::vector<std::pair<WildCell, double>> screen_series(const datasets::Table& table,
                                                       const Layout& layout, std::size_t series,
                                                       std::size_t end, std::span<Gauge> gauges) {
  const std::vector<datasets::Lane> lanes = layout.lanes_of(layout.screened_columns());
  const std::size_t targets = layout.target_lanes();
  std::vector<double> values(lanes.size());
  std::vector<std::pair<WildCell, double>> found;
  for (std::size_t row = series; row < end; row += layout.series) {
    const auto cell = [&](std::size_t i) { return table.at(lanes[i], row); };
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = cell(i);
    if (layout.start_of(row) > 0) start_afresh(gauges, layout.test_start / layout.series, values);
    screen_row(gauges, row / layout.series, values, Screening::wild, targets, layout.screens_apart);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (std::abs(values[i] - cell(i)) > 0)
        found.push_back({{row, lanes[i].column, cell(i), lanes[i].is_imaginary}, values[i]});
    }
  }
  return found;
}

// What the unscored rows show to be real by their end is believed from their start.
std::vector<Gauge> opening_gauges(const datasets::Table& table, const Layout& layout,
                                  std::size_t series, std::size_t end) {
  std::vector<Gauge> gauges;
  for (const datasets::Lane lane : layout.lanes_of(layout.screened_columns()))
    gauges.push_back(Gauge::for_opening(series_values(table, lane, series, layout.series, end)));
  std::vector<Gauge> later = gauges;
  screen_series(table, layout, series, end, later);
  for (std::size_t i = 0; i < gauges.size(); ++i) {
    if (gauges[i].count == 0) continue;
    for (const double edge : {later[i].low, later[i].high}) gauges[i].widen(edge, later[i].step);
  }
  return gauges;
}

std::vector<WildCell> hold_back_wild(datasets::Table& table, const Layout& layout,
                                     const std::vector<SeriesStart>& starts) {
  std::vector<WildCell> wild;
  for (std::size_t series = 0; series < starts.size() && layout.skips_outliers; ++series) {
    std::vector<Gauge> gauges = starts[series].gauges;
    for (const auto& [cell, stand_in] :
         screen_series(table, layout, series, table.rows(), gauges)) {
      table[{cell.column, cell.is_imaginary}][cell.row] = stand_in;
      wild.push_back(cell);
    }
  }
  std::ranges::sort(wild, {}, place_of);
  return wild;
}

void show_row(const datasets::Table& table, const Layout& layout, std::size_t row,
              SeriesUnit& unit) {
  if (unit.rows || !layout.has_targets(table, row)) return;
  std::vector<double> values;
  for (const datasets::Lane lane : layout.lanes_of(layout.per_series))
    values.push_back(table.at(lane, row));
  unit.see(values);
}

std::vector<SeriesUnit> bring_to_units(datasets::Table& table, const Layout& layout,
                                       const std::vector<SeriesStart>& starts) {
  std::vector<SeriesUnit> units;
  if (layout.per_series.empty()) return units;
  const std::vector<datasets::Lane> lanes = layout.lanes_of(layout.per_series);
  for (const SeriesStart& start : starts) units.push_back(start.unit);
  for (std::size_t row = 0, rows = table.rows(); row < rows; ++row) {
    SeriesUnit& unit = units[row % layout.series];
    show_row(table, layout, row, unit);
    unit.settle(row / layout.series + 1, lanes);
  }
  for (std::size_t i = 0; i < lanes.size(); ++i) {
    std::vector<double>& values = table[lanes[i]];
    for (std::size_t row = 0; row < values.size(); ++row) {
      if (const SeriesUnit& unit = units[row % layout.series]; unit.rows)
        values[row] = unit.tallies[i].scaled(values[row]);
    }
  }
  return units;
}

}  // namespace

datasets::Table copy_for(const datasets::Table& table, const Layout& layout) {
  datasets::Table copy;
  copy.columns.resize(table.columns.size());
  std::set<std::size_t> columns;
  for (const Input& input : layout.inputs) columns.insert(input.column);
  for (const Target& target : layout.targets) columns.insert(target.column);
  if (const auto& lags = layout.local_lags)
    columns.insert({lags->time_column, lags->time_column + 1});
  for (const datasets::Lane lane : layout.lanes_of(std::vector(columns.begin(), columns.end()))) {
    copy[lane] = table[lane];
    copy[lane].resize(table.columns[lane.column].values.size());  // if only its truth is complex
  }
  return copy;
}

std::vector<SeriesStart> find_starts(const datasets::Table& table, const Layout& layout,
                                     std::span<const std::uint32_t> known_targets) {
  if (!layout.skips_outliers && layout.per_series.empty()) return {};
  std::vector<std::size_t> ends(layout.series);
  for (const std::size_t row : known_targets)
    ends[row % layout.series] = std::max(ends[row % layout.series], row + 1);
  std::vector<SeriesStart> starts(layout.series);
  for (std::size_t series = 0; series < starts.size() && layout.skips_outliers; ++series)
    starts[series].gauges = opening_gauges(table, layout, series, ends[series]);
  if (layout.per_series.empty()) return starts;

  datasets::Table screened = copy_for(table, layout);
  hold_back_wild(screened, layout, starts);
  for (std::size_t series = 0; series < starts.size(); ++series) {
    SeriesUnit unit;
    for (std::size_t row = series; row < ends[series]; row += layout.series)
      show_row(screened, layout, row, unit);
    if (unit.settle(0, layout.lanes_of(layout.per_series))) starts[series].unit = unit;
  }
  return starts;
}

bool Prepared::is_wild(std::size_t row, std::size_t column) const {
  return std::ranges::binary_search(wild, std::pair(row, column), {}, place_of);
}

Prepared prepare(datasets::SharedTable table, const Layout& layout,
                 const std::vector<SeriesStart>& starts) {
  Prepared prepared{std::move(table)};
  const std::vector<std::size_t> held = held_columns(layout);
  if (starts.empty() && held.empty()) return prepared;
  datasets::Table copy = copy_for(*prepared.table, layout);
  prepared.wild = hold_back_wild(copy, layout, starts);
  if (!layout.per_series.empty())
    prepared.unscaled =
        std::make_shared<const datasets::Table>(copy_for(copy, {.targets = layout.targets}));
  prepared.units = bring_to_units(copy, layout, starts);
  note_ages(copy, layout, held);
  if (!prepared.wild.empty() || !prepared.units.empty() || !held.empty())
    prepared.table = std::make_shared<const datasets::Table>(std::move(copy));
  return prepared;
}

}  // namespace kafbench::pipeline
