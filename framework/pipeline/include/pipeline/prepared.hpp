// A table as the algorithms may read it: with stand-ins for its wild values, and with each series
// in its own unit, if the layout asks for those. Intake does the same a row at a time.
#pragma once

#include <datasets/source.hpp>
#include <pipeline/layout.hpp>
#include <pipeline/series_unit.hpp>
#include <pipeline/wild.hpp>

namespace kafbench::pipeline {

/// What the unscored rows have shown of one series.
struct SeriesStart {
  std::vector<Gauge> gauges;  ///< beside the lanes of Layout::screened_columns()
  SeriesUnit unit;
};

/// For each series, from its rows up to the last of these. Empty if the layout needs none.
std::vector<SeriesStart> find_starts(const datasets::Table& table, const Layout& layout,
                                     std::span<const std::uint32_t> known_targets);

/// The columns that a sample reads. The others are left empty, which saves copying them.
datasets::Table copy_for(const datasets::Table& table, const Layout& layout);

struct Prepared {
  datasets::SharedTable table;     ///< the very same, if nothing has changed
  std::vector<WildCell> wild;      ///< by row
  std::vector<SeriesUnit> units;   ///< for each series, if it has any
  datasets::SharedTable unscaled;  ///< with those: the targets before they were brought to them

  [[nodiscard]] bool is_wild(std::size_t row, std::size_t column) const;
};

Prepared prepare(datasets::SharedTable table, const Layout& layout,
                 const std::vector<SeriesStart>& starts);

}  // namespace kafbench::pipeline
