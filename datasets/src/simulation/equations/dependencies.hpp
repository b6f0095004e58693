// Which equations rest on which, and so the order in which they run.
#pragma once

#include "rule.hpp"

namespace kafbench::datasets {

/// For each column that `column` is computed from, however indirectly, the least lag at which. A
/// variance counts as a use of the same row if `with_variances`, and else as none.
std::map<std::size_t, std::size_t> sources_of(const std::vector<Rule>& rules, std::size_t column,
                                              bool with_variances);

/// Rules that use each other's past, and so must run together, row by row.
using Stage = std::vector<Rule*>;

/// Each stage can run through all rows before the next starts, which is how noise() can know a
/// variance. Throws DataError for a circle, or a use of a later equation's current row.
std::vector<Stage> plan_stages(std::vector<Rule>& rules);

}  // namespace kafbench::datasets
