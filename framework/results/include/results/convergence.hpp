// How fast and how far the learning curves fall. Levels are those of level_db().
#pragma once

#include <results/results.hpp>

namespace kafbench::results {

struct Settling {
  /// The mean error over the last fifth of the phase. Empty if a run failed or diverged.
  std::optional<double> steady_db;
  /// From the phase's start to the first bin that is at or under the threshold, and from which on
  /// every twentieth of the phase is too. Empty if there is none.
  std::optional<std::size_t> samples;
};

/// The samples that are learned from the start, or from a known change, up to the next change.
struct Phase {
  std::size_t first;
  std::size_t end;
  /// The same for all algorithms: the suite's, or else 3 dB over the median steady state of those
  /// that use their inputs, and at most 0 dB.
  double threshold_db;
  std::vector<Settling> entries;  ///< beside the dataset's
};

/// Where the last fifth of a phase starts.
inline std::size_t steady_start(std::size_t first, std::size_t end) {
  return end - (end - first + 4) / 5;
}

/// There is at least one.
std::vector<Phase> phases(const Results& results, const Dataset& dataset);

/// The mean of an entry's learning curve over the samples from `first` up to `end`.
double mse_between(const Dataset& dataset, const Entry& entry, std::size_t first, std::size_t end);
/// The same for any curve that has a value between each two of `edges`.
double mean_between(const std::vector<std::size_t>& edges, const Curve& curve, std::size_t first,
                    std::size_t end);

}  // namespace kafbench::results
