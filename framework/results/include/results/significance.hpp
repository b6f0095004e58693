// Which differences between algorithms are real. docs/statistics.md gives the reasons.
#pragma once

#include <results/experiments.hpp>
#include <results/statistics.hpp>
#include <results/summary.hpp>

namespace kafbench::results {

enum class Method {
  none,             ///< too few samples, or results without losses
  combined_f,       ///< for 5×2 cross-validation
  paired_t,         ///< for runs that each have their own data
  diebold_mariano,  ///< for one stream, however often it was run
};

/// A test that finds no difference may only lack the power to. So a tie also needs an RMSE within
/// this share of the best.
inline constexpr double tie_gap = 0.05;

enum class Verdict {
  none,
  best,
  tied,     ///< not significantly worse, and within `tie_gap` of the best
  unclear,  ///< further behind than that, but too unevenly for the test to be sure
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
  std::optional<double> gap;  ///< its RMSE over the best one, less 1; empty for the best
  /// The runs or folds in which its RMSE was the higher. Empty where all runs score one stream.
  std::optional<std::size_t> runs_behind;

  [[nodiscard]] bool leads() const { return verdict == Verdict::best || verdict == Verdict::tied; }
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
std::size_t loss_stretches(const ResolvedProtocol& protocol);

/// Its RMSE there: infinite if it diverged, and for a sweep the geometric mean over the points.
/// Empty if it failed or was not run.
std::optional<double> ranked_score(const Experiment& experiment, const Entry& algorithm);

struct OverallRanks {
  std::vector<std::string> labels;  ///< best first, beside test.mean_ranks
  RankTest test;
  std::vector<std::string> left_out;  ///< those that failed on a dataset, or were not run on it
  /// For each label, its ranked_score() in each experiment.
  std::map<std::string, Curve> scores;
};

/// Over all experiments, by RMSE. To diverge is to come last. Empty unless there are two, and
/// two algorithms that have a rank on each. A label that stands for two plugins is no algorithm.
std::optional<OverallRanks> rank_overall(const Results& results);

}  // namespace kafbench::results
