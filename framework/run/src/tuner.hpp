#pragma once

#include <run/search_space.hpp>

#include "trial_pool.hpp"

namespace kafbench::run {

/// The end of one algorithm's search. All is empty for an algorithm that is not tuned.
struct Choice {
  Point point;
  std::optional<double> score;  ///< empty if every draw lost
  std::vector<results::Draw> draws;
};

/// Searches for each algorithm of the dataset, by its mean RMSE over the runs from `first_run` up
/// to `end_run`. Unless the suite chooses on test data, no draw touches a scored sample.
std::vector<Choice> tune(const suite::Suite& suite, const suite::Dataset& dataset,
                         std::size_t first_run, std::size_t end_run, TrialPool& pool);

}  // namespace kafbench::run
