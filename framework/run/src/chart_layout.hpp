// Where a run takes the measurements that its charts draw.
#pragma once

#include <results/results.hpp>

#include "fold.hpp"

namespace kafbench::run {

/// Sets the changes, bin edges, checkpoints and dictionary sizes of a record that has its protocol.
void lay_out_charts(const suite::Suite& suite, const suite::Dataset& dataset,
                    results::Dataset& record);

/// For trial::Trial::true_weights. Empty if the dataset states none, and for a baseline.
std::vector<double> true_weights(const suite::Dataset& dataset, const suite::Algorithm& algorithm,
                                 const Fold& fold, const std::vector<std::size_t>& edges);

/// Empty unless the dataset has a single input.
std::optional<results::Scatter> make_scatter(const suite::Dataset& dataset, const Fold& fold);

/// Whether an algorithm's prediction is a function of the input that the scatter shows.
bool can_be_drawn(const suite::Dataset& dataset, const suite::Algorithm& algorithm);

}  // namespace kafbench::run
