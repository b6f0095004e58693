// Where each algorithm of a large field stands over many problems, and within each group of them.
#pragma once

#include <results/experiments.hpp>

namespace kafbench::results {

/// A position among the algorithms that have a result on every problem.
struct Place {
  std::size_t place = 0;  ///< from 1; equal mean ranks share the better one
  double mean_rank = 0;
  double gap_db = 0;  ///< the median over those problems
};

struct League {
  struct Member {
    const Entry* entry;  ///< on its first problem
    /// Its ranked_score() on each problem: infinite where it diverged, and NaN where it has no
    /// result.
    Curve scores;
    Curve gaps_db;                 ///< those over the best one; also infinite where that is 0
    std::optional<Place> overall;  ///< empty if any score is NaN
    std::vector<Place> in_groups;  ///< the same
    /// For one that was left out of some problems, and has a score on all the others: its place on
    /// those, if it joined the members that have one.
    std::optional<Place> where_it_ran;
    /// The mean over the problems. Unlike a rank, it does not depend on who else took part.
    std::optional<double> nmse_db;
    // Geometric means over the problems that it finished.
    std::optional<double> ns_per_sample;
    std::optional<double> multiplications;
    bool is_interpreted = false;
  };
  struct Group {
    std::string name;
    std::size_t first = 0;  ///< of the problems
    std::size_t end = 0;
  };

  std::vector<Experiment> problems;  ///< group by group
  std::vector<Group> groups;         ///< empty if no dataset has a category
  std::vector<Member> members;       ///< best first, and then those without a place
  std::size_t placed = 0;
  bool has_one_execution = true;  ///< or its times may be from different machines

  /// Whether no native algorithm both ranks higher and takes less time.
  [[nodiscard]] bool is_on_front(const Member& member) const;
};

/// Empty unless the datasets have categories, or there are too many results to show one by one.
std::optional<League> make_league(const Results& results);

}  // namespace kafbench::results
