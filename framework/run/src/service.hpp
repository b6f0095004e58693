// What a run says of its models in service, beyond their scores.
#pragma once

#include <results/results.hpp>
#include <suite/suite.hpp>
#include <trial/trial.hpp>
#include <workers/pool.hpp>

#include "progress.hpp"

namespace kafbench::run {

/// Whether the dataset is a user's own series or table, whose headline speaks of service.
bool is_for_service(const suite::Dataset& dataset, const results::Dataset& record);

/// Runs the winner again, frozen where its score starts and with no further target, for
/// Entry::unfed. A model that only follows the last target scores well until that fails to come.
/// `trials` has the first of each entry, which have all ended.
void submit_unfed(const std::vector<trial::Trial>& trials, results::Dataset& record,
                  workers::TrialPool& pool, Progress& progress);

/// On predictions below 0 of what never is, and on free runs that lean on their limits.
std::vector<std::string> service_notes(const results::Dataset& record);

}  // namespace kafbench::run
