#pragma once

#include <suite/suite.hpp>

namespace kafbench::run {

/// Finds the user's own code that a suite runs, and gives each file a place beside the suite.
results::Bundle bundle_of(const suite::Suite& suite);

}  // namespace kafbench::run
