#include <algorithm>
#include <results/experiments.hpp>

namespace kafbench::results {

std::vector<Experiment> experiments(const Results& results) {
  std::vector<Experiment> all;
  for (const Dataset& dataset : results.datasets) {
    Experiment own{dataset.label, {&dataset}};
    if (dataset.sweep) own = {dataset.sweep->experiment, {&dataset}, dataset.sweep->parameter};
    const auto earlier = std::ranges::find_if(all, [&](const Experiment& other) {
      return own.parameter && other.parameter == own.parameter && other.label == own.label;
    });
    if (earlier == all.end()) {
      all.push_back(std::move(own));
    } else {
      earlier->datasets.push_back(&dataset);
    }
  }
  return all;
}

std::vector<const Entry*> first_entries(const Results& results) {
  std::vector<const Entry*> found;
  for (const Dataset& dataset : results.datasets) {
    for (const Entry& entry : dataset.entries) {
      if (std::ranges::count(found, entry.label, &Entry::label) == 0) found.push_back(&entry);
    }
  }
  return found;
}

const Entry* find_entry(const Dataset& dataset, const std::string& label) {
  const auto found = std::ranges::find(dataset.entries, label, &Entry::label);
  return found == dataset.entries.end() ? nullptr : &*found;
}

}  // namespace kafbench::results
