// The cells that a report's ranking and the site's leaderboard share.
#pragma once

#include <results/significance.hpp>

#include "document.hpp"

namespace kafbench::reports {

/// Its label, with whatever a reader must know before comparing its score with the others'.
Cell name_cell(const results::Results& results, const results::Dataset& dataset,
               const results::Entry& entry);

Cell interval_cell(const results::Placing& placing);

/// How far it is behind the best, and where there are independent runs or folds, in how many.
std::vector<Table::Column> gap_columns(const results::Dataset& dataset);
std::vector<Cell> gap_cells(const results::Dataset& dataset, const results::Placing& placing);

}  // namespace kafbench::reports
