#pragma once

#include <run/search_space.hpp>

#include <workers/pool.hpp>
#include "estimates.hpp"
#include "setup.hpp"
#include "test_sets.hpp"

namespace kafbench::run {

/// The end of one algorithm's search. All is empty for an algorithm that is not tuned.
struct Choice {
  Point point;
  std::optional<double> score;       ///< empty if every draw lost
  std::vector<results::Draw> draws;  ///< with their values only for the suite's first run
  std::string failure;               ///< why the first draw that failed did so, if any did
};

/// The choices for each algorithm of a dataset, run by run. Unless the suite chooses on test data,
/// each run makes its own, and no draw touches a scored sample.
class Tuner {
 public:
  Tuner(const suite::Suite& suite, const suite::Dataset& dataset, const Estimates& estimates,
        workers::TrialPool& pool);

  /// Runs must be asked for in order. The searches of many runs are made together, so that the pool
  /// seldom has to run dry.
  const std::vector<Choice>& choices(std::size_t run);

 private:
  struct Tryout;

  void search_from(std::size_t first_run);
  void submit_round(std::vector<Tryout>& searches, std::size_t first_run, bool fine);
  void submit_draws(Tryout& search, const suite::Algorithm& algorithm, const Setup& setup,
                    const Fold& fold, const std::optional<TestSets>& tests, bool with_values);
  [[nodiscard]] std::size_t runs_in_a_search() const;

  const suite::Suite& suite_;
  const suite::Dataset& dataset_;
  const Estimates& estimates_;
  workers::TrialPool& pool_;
  std::size_t first_run_ = 0;
  std::vector<std::vector<Choice>> choices_;  // from first_run_ on
};

}  // namespace kafbench::run
