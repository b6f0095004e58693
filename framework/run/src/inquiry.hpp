#pragma once

#include <workers/pool.hpp>

#include "peeking.hpp"
#include "progress.hpp"
#include "setup.hpp"

namespace kafbench::run {

/// Runs the test for peeking on one call, with one setting of its parameters and one target as d.
class Inquiry {
 public:
  /// The axes that have no coordinate in `setting` all lie at one place in their ranges: the
  /// middle, or the first of a few others at which the code is stable.
  Inquiry(const suite::Suite& suite, const suite::Dataset& dataset, const Fold& fold,
          const suite::Algorithm& algorithm, Point setting, std::size_t target,
          PeekingTest::Depth depth);

  /// Submits the jobs that it wants next, whose results it must have before it is asked again. It
  /// must not move until then. Returns false once it can judge.
  bool submit(workers::TrialPool& pool, Progress& progress);

  /// Empty unless the call was at fault wherever it was tried.
  [[nodiscard]] std::string refusal() const;
  [[nodiscard]] Audit judge() const;

 private:
  [[nodiscard]] Point point() const;
  [[nodiscard]] Audit judge_setbacks() const;
  void take_unchanged(trial::ProbeResult result);

  const suite::Algorithm& algorithm_;
  Setup setup_;
  Point setting_;
  std::string target_;  // its name, if there are several
  PeekingTest::Depth depth_;
  std::vector<double> places_;  // that are yet to be tried, the last first
  trial::Probe probe_;
  PeekingTest::Exposure exposure_;
  std::vector<trial::ProbeResult> setbacks_;
  std::optional<PeekingTest> test_;
};

}  // namespace kafbench::run
