#pragma once

#include <optional>
#include <results/results.hpp>

namespace kafbench::results {

/// Before a merge: gives each algorithm of `other` one label for all of its datasets, which no
/// different algorithm of `base` has on any. One that `base` has already takes the label that it
/// has there. `partners` has, for each dataset of `other`, the one of `base` that it joins.
void relabel(const Results& base, Results& other,
             const std::vector<std::optional<std::size_t>>& partners);

}  // namespace kafbench::results
