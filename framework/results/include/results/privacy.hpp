#pragma once

#include <results/results.hpp>

namespace kafbench::results {

/// Cuts each local path down to its last name, in all the text of the results: the data files as
/// the suites name them, and whatever else starts as an absolute, home or parent path does.
void remove_local_paths(Results& results);

}  // namespace kafbench::results
