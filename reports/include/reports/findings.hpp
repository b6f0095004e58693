// The few plain sentences with which a report opens.
#pragma once

#include <results/experiments.hpp>
#include <results/significance.hpp>

namespace kafbench::reports {

/// Who won, how far behind the others are and how often, and what it cost.
std::string describe_outcome(const results::Results& results, const results::Dataset& dataset,
                             const results::Placings& placings);

/// Who has the lowest score at which values of a dataset's sweep, and how clearly.
std::string describe_sweep(const results::Experiment& experiment);

/// With fewer datasets than this, a rank test has too little power to open a report.
inline constexpr std::size_t fewest_datasets_for_ranks = 5;

/// Who has the best mean rank, and whether that is significant. Empty for too few datasets.
std::string describe_overall(const results::Results& results);

}  // namespace kafbench::reports
