// The cells that a report's ranking and the site's leaderboard share.
#pragma once

#include <results/significance.hpp>

#include "document.hpp"

namespace kafbench::reports {

/// From the place and the name to the verdict.
std::vector<Table::Column> score_columns(const results::Dataset& dataset);
/// The cells under those, for one of `placings`. One without a score has its problem across them.
std::vector<Cell> score_cells(const results::Results& results, const results::Dataset& dataset,
                              const results::Placings& placings, const results::Placing& placing);

}  // namespace kafbench::reports
