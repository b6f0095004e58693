#pragma once

#include <results/results.hpp>

namespace kafbench::cli {

/// A ranked table for each dataset, and the verdicts on its claims.
void print_standings(const results::Results& unmarked);

/// A message for each algorithm that failed or diverged.
void print_problems(const results::Results& results);

}  // namespace kafbench::cli
