// Which differences between algorithms are real. docs/statistics.md gives the reasons.
#pragma once

#include <results/experiments.hpp>
#include <results/statistics.hpp>
#include <results/summary.hpp>

namespace kafbench::results {

enum class Method {
  none,             ///< too few samples, or one stream without a loss for each sample
  combined_f,       ///< for 5×2 cross-validation
  paired_t,         ///< for runs that each have their own data
  diebold_mariano,  ///< for one stream, however often it was run
};

/// A test that finds no difference may only lack the power to. So a tie also needs a score within
/// this share of the best.
inline constexpr double tie_gap = 0.05;

enum class Verdict {
  none,
  best,
  tied,     ///< within `tie_gap` of the best and not significantly worse, or only by rounding
  unclear,  ///< further behind than that, but too unevenly for the test to be sure
  worse,
};

/// As summary.csv has them; none is empty.
const char* to_string(Verdict verdict);

/// For a measure that counts errors. Runs that score the same samples again add to neither number.
struct Count {
  double errors = 0;
  double decisions = 0;
};

/// A standing, set against the best.
struct Placing : Standing {
  std::optional<Interval> interval;  ///< of its score
  std::optional<Count> count;
  std::optional<double> p;
  std::optional<double> adjusted_p;  ///< by Holm's method, over all that are set against the best
  Verdict verdict = Verdict::none;
  /// The share by which its score exceeds the best; see Measure::size_of. Empty for the best, and
  /// infinite if that alone is 0.
  std::optional<double> gap;
  /// The runs or folds in which its loss was the higher. Empty where all runs score one stream.
  std::optional<std::size_t> runs_behind;

  [[nodiscard]] bool leads() const { return verdict == Verdict::best || verdict == Verdict::tied; }
};

struct Placings {
  const Measure* measure = nullptr;
  Method method = Method::none;
  std::size_t cosines = 0;    ///< behind Diebold and Mariano's variance
  std::vector<Placing> rows;  ///< in the order of ranking()

  /// As summary.csv has it. Empty for none.
  [[nodiscard]] std::string test_name() const;
  [[nodiscard]] const Placing& of(const Entry& entry) const;
};

Placings place(const Dataset& dataset, const Measure& measure);
inline Placings place(const Dataset& dataset) { return place(dataset, measure_of(dataset)); }

/// Whether all its runs score the same samples, so that tests along that stream need Entry::losses.
bool has_one_stream(const Dataset& dataset);

/// The length of Measure::stretches. Of n samples, sample i is in stretch ⌊i · length / n⌋.
std::size_t loss_stretches(std::size_t samples);

/// Stores what the test along a stream takes from those, so that it is the same once they are
/// rounded.
void keep_cosines_of_losses(const Dataset& dataset, Entry& entry);

/// The size of its score there: infinite if it diverged, and for a sweep the geometric mean over
/// the points. Empty if it failed, was not run, or has no score by that measure; and on the
/// problems of a benchmark, which have a category, if nothing vouches for its score (see
/// calls.hpp).
std::optional<double> ranked_score(const Experiment& experiment, const Entry& algorithm);

/// Makes those of one experiment equal where only rounding parts them, so that they share a rank.
void level_rounding(Curve& scores);

struct OverallRanks {
  std::vector<std::string> labels;  ///< best first, beside test.mean_ranks
  RankTest test;
  std::vector<std::string> left_out;  ///< those that failed on a dataset, or were not run on it
  /// For each label, its ranked_score() in each experiment.
  std::map<std::string, Curve> scores;
};

/// Over all experiments, each by its own measure. To diverge is to come last. Empty unless there
/// are two, and two algorithms that have a rank on each. A label that stands for two plugins is no
/// algorithm.
std::optional<OverallRanks> rank_overall(const Results& results);

}  // namespace kafbench::results
