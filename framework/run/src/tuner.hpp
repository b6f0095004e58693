#pragma once

#include <run/search_space.hpp>

#include <workers/pool.hpp>
#include "estimates.hpp"
#include "pace.hpp"

namespace kafbench::run {

/// The end of one algorithm's search. All is empty for an algorithm that is not tuned.
struct Choice {
  Point point;
  host::GivenValues fixed;           ///< from pilot runs, the values that every run is to have
  std::optional<double> rmse;        ///< empty if it has none
  bool has_lost = false;             ///< no draw had any score
  bool lacks_measure = false;        ///< no draw had a score by it, so their RMSEs decided
  std::vector<results::Draw> draws;  ///< with their values only for the suite's first run
  std::string failure;               ///< why the first draw that failed did so, if any did
};

/// The choices for each algorithm of a dataset, run by run. By default each run makes its own. On
/// pilot runs or on test data, one is made for all; only in the last case does a draw touch a
/// scored sample.
class Tuner {
 public:
  /// `changes` are those of results::Dataset.
  Tuner(const suite::Suite& suite, const suite::Dataset& dataset, const Estimates& estimates,
        std::vector<std::size_t> changes, workers::TrialPool& pool, Pace& pace);

  /// Runs must be asked for in order. The searches of many runs are made together, so that the pool
  /// seldom has to run dry.
  const std::vector<Choice>& choices(std::size_t run);

  /// For each algorithm, the choice with the least RMSE of those that have been made with the last
  /// that was asked for. It is empty if the algorithm is not tuned.
  [[nodiscard]] std::vector<Point> best_points() const;

  /// All that one algorithm's tuning submits.
  static std::size_t count_jobs(const suite::Suite& suite, const suite::Dataset& dataset,
                                const suite::Algorithm& algorithm);

 private:
  /// The first is only for a measure that needs the errors of a first draw.
  enum class Round { probe, coarse, fine };
  struct Tryout;
  struct Stage;

  void search_from(std::size_t first_run);
  void submit_round(std::vector<Tryout>& searches, std::size_t first_run, Round round);
  void submit_probe(Tryout& search, const Stage& stage, const Point& first);
  void submit_draws(Tryout& search, const Stage& stage, bool with_values);
  [[nodiscard]] bool is_shared() const {
    return suite_.tuning.data != suite::Tuning::Data::validation;
  }

  const suite::Suite& suite_;
  const suite::Dataset& dataset_;
  const results::Measure& measure_;
  Runs runs_;
  std::optional<Estimates> pilot_estimates_;
  const Estimates& estimates_;
  std::vector<std::size_t> changes_;
  workers::TrialPool& pool_;
  Pace& pace_;
  std::size_t first_run_ = 0;
  std::vector<std::vector<Choice>> choices_;  // from first_run_ on
};

}  // namespace kafbench::run
