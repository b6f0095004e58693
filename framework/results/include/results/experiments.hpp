#pragma once

#include <results/results.hpp>

namespace kafbench::results {

/// A dataset, or all the datasets of one sweep. Those share their system and their draws, so they
/// are one piece of evidence, and not many.
struct Experiment {
  std::string label;
  std::vector<const Dataset*> datasets;
  std::optional<std::string> parameter;  ///< that is swept
};

/// In the order of their first datasets.
std::vector<Experiment> experiments(const Results& results);

/// For each label, its entry on the first dataset that has it.
std::vector<const Entry*> first_entries(const Results& results);

/// Null if it was not run there.
const Entry* find_entry(const Dataset& dataset, const std::string& label);

}  // namespace kafbench::results
