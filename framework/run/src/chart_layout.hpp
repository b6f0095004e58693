// Where a run takes the measurements that its charts draw.
#pragma once

#include <results/results.hpp>

#include "fold.hpp"

namespace kafbench::run {

/// Sets the changes, bin edges, checkpoints and dictionary sizes of a record that has its protocol.
void lay_out_charts(const suite::Suite& suite, const suite::Dataset& dataset,
                    results::Dataset& record);

/// For a model that is frozen from sample `learned` on. Empty if the dataset states no weights, and
/// for a baseline.
std::optional<trial::WeightError> weight_error(const suite::Dataset& dataset,
                                               const suite::Algorithm& algorithm, const Fold& fold,
                                               const std::vector<std::size_t>& edges,
                                               std::size_t learned);

/// Empty unless the dataset has a single input.
std::optional<results::Scatter> make_scatter(const suite::Dataset& dataset, const Fold& fold);

/// Whether an algorithm's prediction is a function of the input that the scatter shows.
bool can_be_drawn(const suite::Dataset& dataset, const suite::Algorithm& algorithm);

}  // namespace kafbench::run
