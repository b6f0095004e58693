#pragma once

#include <workers/pool.hpp>

#include "fold.hpp"

namespace kafbench::run {

/// What one algorithm's plugin has estimated for one run. All is empty if it was not asked to.
struct RunEstimate {
  host::GivenValues values;  ///< only the estimated ones; empty if it failed
  std::optional<double> objective;
};

/// The parameters that plugins estimate for themselves. Each run's come from the last of its
/// samples that are known before its score starts.
class Estimates {
 public:
  /// Runs them all in the pool, and waits.
  Estimates(const suite::Suite& suite, const suite::Dataset& dataset, workers::TrialPool& pool,
            Runs runs = Runs::scored);

  [[nodiscard]] const RunEstimate& of(std::size_t run, std::size_t algorithm) const;

  /// For the reader: what was estimated, how, and where that failed.
  [[nodiscard]] const std::set<std::string>& notes() const { return notes_; }

 private:
  void keep(const suite::Algorithm& algorithm, const trial::EstimationResult& result,
            RunEstimate& estimate);

  std::map<std::pair<std::size_t, std::size_t>, RunEstimate> estimates_;  // by run and algorithm
  std::set<std::string> notes_;
};

}  // namespace kafbench::run
