#pragma once

#include <map>
#include <suite/suite.hpp>
#include <workers/backend.hpp>

namespace kafbench::run {

/// Says which algorithm is going to make a run long, as soon as its first trial shows it.
///
/// One algorithm can be thousands of times as slow as the rest, such as a kernel filter on a
/// thousand lags. A bar of progress shows that only after hours, and names nobody.
class Pace {
 public:
  explicit Pace(const workers::Options& options) : options_(options) {}

  /// So many trials of so many samples each are to come.
  void expect(const suite::Algorithm& algorithm, std::size_t trials, std::size_t samples);
  /// For one of those.
  workers::OnPace watch(const suite::Algorithm& algorithm);

 private:
  // An algorithm's work on inputs of one length, which is taken to go at one pace on any dataset.
  struct Load {
    double samples = 0;
    double timed_samples = 0;
    double timed_seconds = 0;

    [[nodiscard]] double pace() const;
  };
  struct Entrant {
    std::string label;
    bool has_budget = false;
    std::size_t trials = 0;
    std::map<std::size_t, Load> loads;  // by that length
    double told_seconds = 0;
  };

  void tell_if_long(Entrant& entrant, std::size_t inputs) const;

  const workers::Options& options_;
  std::map<std::string, Entrant> entrants_;
};

}  // namespace kafbench::run
