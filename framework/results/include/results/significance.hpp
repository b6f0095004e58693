// Which differences between algorithms are real. docs/statistics.md gives the reasons.
#pragma once

#include <results/statistics.hpp>
#include <results/summary.hpp>

namespace kafbench::results {

enum class Method {
  none,             ///< too few samples, or results without losses
  combined_f,       ///< for 5×2 cross-validation
  paired_t,         ///< for runs that each have their own data
  diebold_mariano,  ///< for one stream, however often it was run
};

enum class Verdict {
  none,
  best,
  tied,     ///< not significantly worse
  unclear,  ///< the same, but with over twice the RMSE: one blow-up can swamp the test's variance
  worse,
};

/// As summary.csv has them; none is empty.
const char* to_string(Method method);
const char* to_string(Verdict verdict);

/// A standing, set against the one with the least RMSE.
struct Placing : Standing {
  std::optional<Interval> interval;  ///< of its RMSE
  std::optional<double> p;
  std::optional<double> adjusted_p;  ///< by Holm's method, over all that are set against the best
  Verdict verdict = Verdict::none;
};

struct Placings {
  Method method = Method::none;
  std::size_t cosines = 0;    ///< behind Diebold and Mariano's variance
  std::vector<Placing> rows;  ///< in the order of ranking()
};

Placings place(const Dataset& dataset);

/// Whether all its runs score the same samples, so that tests along that stream need Entry::losses.
bool has_one_stream(const Dataset& dataset);

/// The length of Entry::losses. Of n scored samples, sample i is in stretch ⌊i · length / n⌋.
std::size_t loss_stretches(const Protocol& protocol);

struct OverallRanks {
  std::vector<std::string> labels;  ///< best first, beside test.mean_ranks
  RankTest test;
  std::vector<std::string> left_out;  ///< those that failed on a dataset, or were not run on it
};

/// Over all datasets, by RMSE. To diverge is to come last. Empty unless there are two datasets, and
/// two algorithms that have a rank on each.
std::optional<OverallRanks> rank_overall(const Results& results);

}  // namespace kafbench::results
