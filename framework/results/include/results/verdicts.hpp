#pragma once

#include <results/results.hpp>

namespace kafbench::results {

/// What a claim may be about: each measure that ranks, and a few figures that rank nothing. Less is
/// better.
std::vector<std::string> claimable_figures();
bool is_in_decibels(std::string_view figure);

/// A statement about each of the `subjects`. It has rivals, deviations, a bound or references; with
/// none of them, the bound is the subject's published RMSE.
struct Assertion {
  std::string text;
  std::string source;
  std::vector<std::string> subjects;
  std::string measure = "rmse";      ///< one of claimable_figures()
  std::vector<std::string> rivals;   ///< labels of algorithms or references
  std::size_t needed = 1;            ///< how many of them each subject must beat
  std::optional<double> deviations;  ///< how near it must be to its published RMSE
  std::optional<double> bound;
  /// The RMSE is over these samples, from the first up to the second, and not the scored ones.
  std::optional<std::pair<std::size_t, std::size_t>> samples;
  bool on_test_curve =
      false;  ///< those are counts of samples learned, and the error is the test set's
  /// For each subject, a figure in decibels that comes from few runs. It agrees with ours if it is
  /// within `within_db` of our mean, or within the range of our runs.
  std::vector<double> references;
  double within_db = 1;
};

/// The mean squared error over a claim's `samples`. `entry` gives the places of the curves, which
/// may be its own or those of one run. NaN if there is no such curve.
double claimed_mse(const Assertion& claim, const Dataset& dataset, const Entry& entry,
                   const Curve& mse_curve, const Curve& test_curve);

/// By label, claimed_mse() of each run.
using RunErrors = std::map<std::string, Curve>;

/// Tests it against the finished results of its dataset. Only a claim with both references and
/// samples needs `runs`.
Claim judge(const Assertion& claim, const Dataset& dataset, const RunErrors& runs = {});

}  // namespace kafbench::results
