// Where in the file, and when, the samples of a run are.
#pragma once

#include "fold.hpp"

namespace kafbench::run {

/// Scored samples, in order.
struct ExcerptSamples {
  std::vector<std::size_t> all;  ///< whose predictions a report shows
  std::vector<std::size_t> few;  ///< some hundreds of those, from all over
};

/// How many targets a report has charts of. Those are the first.
std::size_t charted_outputs(const suite::Dataset& dataset);

/// Whether some algorithm predicts complex values of a target, as one may even of a real one.
bool has_complex_predictions(const suite::Dataset& dataset, std::size_t output);

/// Whether the samples of a run come in the order of their series.
bool is_in_order(const suite::Suite& suite, const suite::Dataset& dataset);

/// It fills in the record's excerpt.
ExcerptSamples choose_excerpt(const suite::Suite& suite, const suite::Dataset& dataset,
                              const Fold& fold, results::Dataset& record);

/// A long excerpt is kept only for those that a report draws: the best algorithm and baseline. The
/// like holds for constellations.
void drop_unshown_excerpts(results::Results& results);

/// Gives each prediction its row of the file and its time. `rows` are those of the run's samples.
void locate(results::Predictions& predictions, const suite::Dataset& dataset,
            const pipeline::Rows& rows);

}  // namespace kafbench::run
