// Where in the file, and when, the samples of a run are.
#pragma once

#include "fold.hpp"

namespace kafbench::run {

/// The scored samples whose predictions a report shows, in order. It fills in the record's excerpt.
std::vector<std::size_t> choose_excerpt(const suite::Dataset& dataset, const Fold& fold,
                                        results::Dataset& record);

/// Gives each prediction its row of the file and its time. `rows` are those of the run's samples.
void locate(results::Predictions& predictions, const suite::Dataset& dataset,
            const pipeline::Rows& rows);

}  // namespace kafbench::run
