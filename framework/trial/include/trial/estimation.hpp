#pragma once

#include <results/results.hpp>
#include <trial/task.hpp>

namespace kafbench::trial {

/// A plugin's estimate of some of its own parameters. No model is run.
struct Estimation : Task {
  std::vector<std::size_t> parameters;
  std::size_t first = 0;  ///< of the samples, which the caller keeps among the unscored ones
  std::size_t count = 0;
  double scale = 1;
};

struct EstimationResult {
  results::Outcome outcome;  ///< only its status and cause
  host::Estimate estimate;
};

/// Runs it in this process. An error that the plugin reports is in the outcome, and not thrown.
EstimationResult run_job(const Estimation& estimation);

/// The result of one that left none.
EstimationResult failed_job(const Estimation& estimation, std::string cause);

}  // namespace kafbench::trial
