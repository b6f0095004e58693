#pragma once

#include <results/results.hpp>

namespace kafbench::results {

/// Why scores on one dataset cannot be set beside those on the other: a phrase for each difference,
/// such as "the target is y, not x", in which `other` comes first. Empty if they can.
std::vector<std::string> obstacles(const Dataset& base, const Dataset& other);

/// For each of `others`, the position of a comparable dataset in `bases`, if there is one. No two
/// get the same, since a suite that lists one task twice means two experiments. Where there is a
/// choice, equal labels decide, and then equal transforms.
std::vector<std::optional<std::size_t>> pair_datasets(const std::vector<const Dataset*>& bases,
                                                      const std::vector<Dataset>& others);

/// Adds the algorithms of `other` to the comparable datasets of `base`, and its other datasets to
/// the end. An entry that is there already is kept once, and a label that another
/// algorithm has on any dataset is numbered on all.
/// Throws std::invalid_argument, with the obstacles, if they have no comparable dataset, or give
/// one label to two that are not.
void merge(Results& base, Results other);

}  // namespace kafbench::results
