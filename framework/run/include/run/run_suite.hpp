#pragma once

#include <functional>
#include <results/csv.hpp>
#include <suite/suite.hpp>

namespace kafbench::run {

/// Both callbacks may be empty. They are called on the caller's thread.
struct Options {
  std::size_t jobs = 1;
  std::function<void(std::size_t done, std::size_t total)> on_progress;
  std::function<void(const std::string& dataset, const std::string& label, std::size_t run,
                     const results::Predictions& predictions)>
      on_predictions;
};

/// Runs every trial. One that fails or diverges is marked so, and the others go on.
results::Results run_suite(const suite::Suite& suite, const Options& options);

}  // namespace kafbench::run
