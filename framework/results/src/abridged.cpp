#include <fmt/format.h>

#include <cstdlib>
#include <results/abridged.hpp>
#include <results/json.hpp>
#include <results/league.hpp>
#include <results/significance.hpp>

#include "packing.hpp"

namespace kafbench::results {
namespace {

void drop_details(Entry& entry) {
  entry.peaks.clear();
  for (double& part : entry.constellation)
    part = std::strtod(fmt::format("{:.4g}", part).c_str(), nullptr);
  for (Run& run : entry.runs) run.statistics = {};
  if (auto& search = entry.search) {
    search->dropped = search->draw_count();
    search->draws.clear();
  }
}

void drop_charts(Dataset& dataset) {
  dataset.excerpt.reset();
  dataset.scatter.reset();
  dataset.constellation.reset();
  dataset.spectra.reset();
  for (Entry& entry : dataset.entries) {
    entry.drop_excerpt();
    for (Curve* curve : {&entry.influence, &entry.fit, &entry.count_curve, &entry.atoms_curve,
                         &entry.constellation, &entry.spectrum})
      curve->clear();
    entry.heat_map.reset();
  }
}

}  // namespace

std::string to_abridged_json(Results results) {
  const bool is_large_field = make_league(results).has_value();
  for (Execution& execution : results.executions) execution.is_abridged = true;
  for (Dataset& dataset : results.datasets) {
    if (is_large_field) drop_charts(dataset);
    for (Entry& entry : dataset.entries) {
      drop_details(entry);
      keep_cosines_of_losses(dataset, entry);
      pack_curves(entry);
    }
  }
  return to_sparse_json(results);
}

}  // namespace kafbench::results
