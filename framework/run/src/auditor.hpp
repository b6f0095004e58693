#pragma once

#include <run/audit.hpp>
#include <run/search_space.hpp>
#include <workers/pool.hpp>

#include "progress.hpp"

namespace kafbench::run {

/// As the public one, in the pool of a run.
Audits audit_calls(const suite::Suite& suite, workers::TrialPool& pool, Progress& progress);

/// A search is drawn to any value at which the code peeks, such as a delay of 0. So each call that
/// is tuned is tested once more, at the point that scored best. `points` and `audits` are beside
/// the dataset's algorithms.
void audit_choices(const suite::Suite& suite, const suite::Dataset& dataset,
                   const std::vector<Point>& points, std::vector<std::optional<Audit>>& audits,
                   workers::TrialPool& pool, Progress& progress);

}  // namespace kafbench::run
