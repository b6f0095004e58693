// The few plain sentences with which a report opens.
#pragma once

#include <results/significance.hpp>

namespace kafbench::reports {

/// Who won, who is tied with the winner, and what it cost.
std::string describe_outcome(const results::Results& results, const results::Dataset& dataset,
                             const results::Placings& placings);

/// Who has the best mean rank, and whether that is significant. Empty for one dataset.
std::string describe_overall(const results::Results& results);

}  // namespace kafbench::reports
