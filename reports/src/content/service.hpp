// What a score means for someone who will put its model to work. Each text may be empty.
#pragma once

#include <results/verdicts.hpp>
#include <string>

namespace kafbench::reports {

/// One sentence on what the winner was allowed to know.
std::string tell_assumptions(const results::Results& results, const results::Dataset& dataset,
                             const results::Entry& best);

/// What it scores if no more targets come, as a warning if that is far worse.
std::string tell_unfed(const results::Dataset& dataset, const results::Placings& placings);

/// Its errors at the two ends of a range of horizons, and how its intervals did.
std::string tell_leads_and_intervals(const results::Dataset& dataset, const results::Entry& best);

}  // namespace kafbench::reports
