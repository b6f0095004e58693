#pragma once

#include <results/results.hpp>
#include <suite/suite.hpp>
#include <trial/trial.hpp>
#include <workers/options.hpp>

namespace kafbench::run {

/// Runs every trial that the cache does not have. One that fails or diverges is marked so, and the
/// others go on. Throws workers::Interrupted; std::system_error if the machine cannot go on; and
/// std::runtime_error if Slurm cannot. If `first_trials` is given, it gains the first run's trial
/// of each algorithm, with what tuning chose.
results::Results run_suite(const suite::Suite& suite, const workers::Options& options,
                           std::vector<trial::Trial>* first_trials = nullptr);

}  // namespace kafbench::run
