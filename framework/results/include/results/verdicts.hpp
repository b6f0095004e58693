#pragma once

#include <results/results.hpp>

namespace kafbench::results {

/// A statement about each of the `subjects`. It has rivals, deviations or a bound; with none of
/// them, the bound is the subject's published RMSE.
struct Assertion {
  std::string text;
  std::string source;
  std::vector<std::string> subjects;
  std::string measure;               ///< rmse, spread, multiplications or atoms; less is better
  std::vector<std::string> rivals;   ///< labels of algorithms or references
  std::size_t needed = 1;            ///< how many of them each subject must beat
  std::optional<double> deviations;  ///< how near it must be to its published RMSE
  std::optional<double> bound;
  /// The RMSE is over these samples, from the first up to the second, and not the scored ones.
  std::optional<std::pair<std::size_t, std::size_t>> samples;
};

/// Tests it against the finished results of its dataset.
Claim judge(const Assertion& claim, const Dataset& dataset);

}  // namespace kafbench::results
