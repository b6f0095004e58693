#pragma once

#include <functional>
#include <optional>
#include <results/results.hpp>

namespace kafbench::results {

/// Puts a mark, which may be empty, after each label: of an entry, of its sweep, and in the claims.
/// A LaTeX label gets it too, unless `is_distinct` says that it tells its entry apart already.
void mark_labels(Dataset& dataset, const std::function<std::string(const Entry&)>& mark_of,
                 const std::function<bool(const std::string&)>& is_distinct = {});

/// Before a merge: gives each algorithm of `other` one label for all of its datasets, which no
/// different algorithm of `base` has on any. One that `base` has already takes the label that it
/// has there. `partners` has, for each dataset of `other`, the one of `base` that it joins.
void relabel(const Results& base, Results& other,
             const std::vector<std::optional<std::size_t>>& partners);

}  // namespace kafbench::results
