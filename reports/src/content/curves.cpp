// The plots of what a model holds: its dictionary, its fit and its metric.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lines.hpp"

namespace kafbench::reports {
namespace {

using results::Entry;

bool has_several_dictionaries(const results::Dataset& dataset) {
  return std::ranges::any_of(dataset.entries, [](const Entry& entry) {
    return entry.models > 1 && !entry.atoms_curve.empty();
  });
}

Plot count_plot(const Subject& subject, double most_atoms) {
  const std::vector<std::size_t>& sizes = subject.dataset.dictionary_sizes;
  const auto reach = static_cast<std::size_t>(std::max(most_atoms, 100.0));
  const std::size_t shown = std::ranges::lower_bound(sizes, reach) - sizes.begin() + 1;
  Plot plot{
      .id = "counts",
      .caption =
          "The formulas for the multiplications against the dictionary's size, at each algorithm's "
          "own L and s. Equal formulas hide one another.",
      .traces = lines(
          subject, [&](const Entry& entry) { return std::min(entry.count_curve.size(), shown); },
          [&](const Entry& entry, std::size_t i) {
            const double count = entry.count_curve[i];
            return Point{static_cast<double>(sizes[i]), count > 0 ? count : std::nan("")};
          })};
  if (has_several_dictionaries(subject.dataset))
    plot.caption += " Several models of one algorithm share the atoms evenly, and all are counted.";
  plot.x = axis_around("Dictionary size, r", coordinates(plot.traces, &Point::x), false, 0);
  plot.y = axis_around("Multiplications per step", coordinates(plot.traces, &Point::y), true);
  return plot;
}

// Most entries are far below the largest, so the shade follows their square root.
Plot correlation_plot(const Subject& subject, const Entry& entry, const results::HeatMap& map) {
  const auto shade = [](double value) {
    return (1 + std::copysign(std::sqrt(std::min(std::abs(value), 1.0)), value)) / 2;
  };
  Grid grid{.columns = map.side,
            .key = {.title = "Entry over the largest", .colours = {"B2450A", "F7F7F7", "08306B"}}};
  for (const double tick : {-1.0, -0.25, 0.0, 0.25, 1.0})
    grid.key.ticks.push_back({shade(tick), significant(tick, std::abs(tick) < 1 ? 2 : 1)});
  for (const double value : map.cells) {
    grid.tiles.push_back({.note = significant(value, 2)});
    if (!std::isnan(value)) grid.tiles.back().shade = shade(value);
  }
  Plot plot{.id = fmt::format("heat-{}", &entry - subject.dataset.entries.data() + 1),
            .caption =
                "The whitened autocorrelation of its atoms, at the end of the first run. The "
                "oldest atom is at the top left.",
            .subject = entry.label};
  plot.set_grid(std::move(grid));
  return plot;
}

}  // namespace

Block dictionary_block(const Subject& subject) {
  const results::Dataset& dataset = subject.dataset;
  Plot plot =
      over_samples(dataset, "atoms",
                   lines(
                       subject,
                       [](const Entry& entry) {
                         return entry.atoms_curve.empty() ? 0 : entry.atoms_curve.size() + 1;
                       },
                       [&](const Entry& entry, std::size_t edge) {
                         return Point{static_cast<double>(dataset.edges_of(entry)[edge]),
                                      edge == 0 ? 0 : entry.atoms_curve[edge - 1]};
                       }));
  if (plot.traces.empty()) return {};
  plot.y = axis_around("Atoms", coordinates(plot.traces, &Point::y), false);
  plot.y.low = 0;
  plot.height = 240;
  plot.caption = fmt::format("The size of each dictionary{}.",
                             results::runs_differ(dataset) ? ", as the mean of the runs" : "");
  if (has_several_dictionaries(dataset))
    plot.caption += " An algorithm that ran as several models has the atoms of them all.";
  Block block{.heading = "Dictionary size", .plots = {plot}};
  if (Plot counts = count_plot(subject, plot.y.high / 1.05); !counts.traces.empty())
    block.plots.push_back(std::move(counts));
  return block;
}

Block fit_block(const Subject& subject) {
  if (!subject.dataset.scatter) return {};
  const results::Scatter& scatter = *subject.dataset.scatter;
  Plot plot{
      .id = "fit",
      .caption = "Each model at the end of the first run, over that run's last scored samples.",
      .x = axis_around(subject.dataset.view.inputs.front(), scatter.inputs, false, 0),
      .y = axis_around(subject.dataset.target, scatter.targets, false, 0.08),
      .traces = lines(
          subject, [](const Entry& entry) { return entry.fit.size(); },
          [&](const Entry& entry, std::size_t i) {
            return Point{scatter.grid[i], entry.fit[i]};
          }),
      .height = 360};
  if (plot.traces.empty()) return {};
  Trace cloud{Trace::Style::cloud, "Samples"};
  for (std::size_t i = 0; i < scatter.inputs.size(); ++i)
    cloud.points.push_back({scatter.inputs[i], scatter.targets[i]});
  plot.traces.insert(plot.traces.begin(), std::move(cloud));
  return {.heading = "Fitted curves", .plots = {plot}};
}

Block decorrelation_block(const Subject& subject) {
  const results::Dataset& dataset = subject.dataset;
  results::Curve medians;
  Plot plot = over_samples(
      dataset, "spread",
      lines(
          subject,
          [&](const Entry& entry) { return (medians = results::median_spreads(entry)).size(); },
          [&](const Entry& entry, std::size_t i) {
            return Point{static_cast<double>(dataset.checkpoints_of(entry)[i]), medians[i]};
          }));
  const std::vector<double> spreads = coordinates(plot.traces, &Point::y);
  if (std::ranges::none_of(spreads, [](double spread) { return spread > 0; })) return {};
  plot.y = axis_around("Eigenvalue spread", spreads, true);
  plot.caption = fmt::format(
      "The largest eigenvalue of the atoms' autocorrelation over its least, once it is whitened by "
      "the algorithm's regularised metric{}. Less is better.",
      results::runs_differ(dataset) ? "; the median of the runs" : "");
  Block block{.heading = "Decorrelation",
              .plots = {plot},
              .panels_caption =
                  "That matrix at the end of the first run, with the oldest atom at the top left. "
                  "Blue is positive and orange negative. The shade is the square root of an entry "
                  "over the largest, so perfect decorrelation would show the diagonal alone."};
  for (const Entry& entry : dataset.entries) {
    const results::Curve& own = entry.runs[0].spreads;
    if (!entry.heat_map || entry.heat_map->side == 0 || own.empty()) continue;
    block.panels.push_back({.title = entry.label,
                            .note = fmt::format("{} atoms · spread {}", entry.heat_map->atoms,
                                                significant(own.back(), 2)),
                            .series = subject.series_of(entry),
                            .plot = correlation_plot(subject, entry, *entry.heat_map)});
  }
  return block;
}

}  // namespace kafbench::reports
