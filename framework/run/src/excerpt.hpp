// Where in the file, and when, the samples of a run are.
#pragma once

#include "fold.hpp"

namespace kafbench::run {

/// Scored samples, in order.
struct ExcerptSamples {
  std::vector<std::size_t> all;  ///< whose predictions a report shows
  std::vector<std::size_t> few;  ///< some hundreds of those, from all over
};

/// It fills in the record's excerpt.
ExcerptSamples choose_excerpt(const suite::Suite& suite, const suite::Dataset& dataset,
                              const Fold& fold, results::Dataset& record);

/// A long excerpt is kept only for those that a report draws: the best algorithm and baseline.
void drop_unshown_excerpts(results::Results& results);

/// Gives each prediction its row of the file and its time. `rows` are those of the run's samples.
void locate(results::Predictions& predictions, const suite::Dataset& dataset,
            const pipeline::Rows& rows);

}  // namespace kafbench::run
