// From the curves of an algorithm's trials to those of its entry.
#pragma once

#include <trial/trial.hpp>

namespace kafbench::run {

/// Takes what one of its runs has kept. Runs must come in order.
void add_curves(results::Entry& entry, std::size_t run, std::size_t runs,
                trial::TrialResult& result);

}  // namespace kafbench::run
