#include "consistency.hpp"

#include <fmt/format.h>

#include <stdexcept>

namespace kafbench::results {
namespace {

void require(bool condition, std::string_view label, std::string_view fault) {
  if (!condition) throw std::invalid_argument(fmt::format("\"{}\" {}", label, fault));
}

void check_entry(const Results& results, const Dataset& dataset, const Entry& entry) {
  const std::size_t bins = dataset.bin_edges.size() - 1;
  require(results.plugins.contains(entry.plugin), entry.label, "names a plugin that is not listed");
  require(entry.runs.size() == dataset.protocol.runs, entry.label, "has the wrong number of runs");
  require(entry.mse_curve.size() == bins &&
              (entry.atoms_curve.empty() || entry.atoms_curve.size() == bins),
          entry.label, "has a curve that does not match bin_edges");
  require(
      entry.fit.empty() || (dataset.scatter && entry.fit.size() == dataset.scatter->grid.size()),
      entry.label, "has a fit that does not match the grid");
  for (const Run& run : entry.runs) {
    require(run.outcome.status != Status::ok || run.outcome.mse >= 0, entry.label,
            "has a run that is ok but has no score");
  }
}

}  // namespace

void check_consistency(const Results& results) {
  for (const Dataset& dataset : results.datasets) {
    require(dataset.bin_edges.size() > 1 && dataset.protocol.runs > 0 && !dataset.entries.empty() &&
                !dataset.view.inputs.empty(),
            dataset.label, "has no bins, runs, inputs or algorithms");
    require(!dataset.scatter || dataset.scatter->inputs.size() == dataset.scatter->targets.size(),
            dataset.label, "has a scatter whose inputs and targets differ in number");
    for (const Entry& entry : dataset.entries) check_entry(results, dataset, entry);
  }
}

}  // namespace kafbench::results
