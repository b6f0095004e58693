#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace kafbench::results {

/// What a dataset's predictions may know, and what else is asked of them. Beside its horizon, all
/// is blank for the usual task.
struct Task {
  std::vector<std::string> known;  ///< the columns that are known ahead
  std::size_t delay = 0;           ///< if the suite set one
  std::size_t first_lead = 0;      ///< of a range, whose last is the horizon
  std::size_t given = 0;           ///< the targets that a free run starts from
  std::optional<double> low;       ///< bound of the predictions
  std::optional<double> high;
  std::optional<double> interval;  ///< the share of the targets that one should cover

  bool operator==(const Task&) const = default;
};

/// The free runs on which a draw of a search is scored, where the test is one too.
inline constexpr std::size_t validation_runs = 4;

/// What an entry scores on the same samples if no target comes after the unscored ones.
struct Unfed {
  std::optional<double> score;  ///< by the measure that ranks; empty if it diverged or failed
};

}  // namespace kafbench::results
