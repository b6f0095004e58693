#pragma once

#include <results/results.hpp>

namespace kafbench::results {

/// Checks what the types cannot: that lengths agree and that names refer to something. Throws
/// std::invalid_argument.
void check_consistency(const Results& results);

}  // namespace kafbench::results
