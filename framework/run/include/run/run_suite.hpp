#pragma once

#include <results/results.hpp>
#include <suite/suite.hpp>
#include <workers/options.hpp>

namespace kafbench::run {

/// Runs every trial that the cache does not have. One that fails or diverges is marked so, and the
/// others go on. Throws workers::Interrupted; std::system_error if the machine cannot go on; and
/// std::runtime_error if Slurm cannot.
results::Results run_suite(const suite::Suite& suite, const workers::Options& options);

}  // namespace kafbench::run
