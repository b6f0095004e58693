// What is found out about each call before any trial, on the first run's data: whether it sets
// something that can be scored, and whether it peeks.
#pragma once

#include <suite/suite.hpp>
#include <workers/options.hpp>

namespace kafbench::run {

struct Audit {
  std::vector<host::Output> sets;  ///< empty if it never returned
  bool is_stable = false;          ///< it ran to its end, and did not diverge
  results::Peeking peeking = results::Peeking::untested;
  /// The likely cause if it failed. If it is untested, why; or nothing, if it has no predictions.
  std::string reason;
  bool uses_later_inputs = false;  ///< of those that are not made from the target
  bool clips_errors = false;       ///< its e is right only while it is small

  [[nodiscard]] bool has(host::Output name) const { return std::ranges::count(sets, name) > 0; }
  [[nodiscard]] bool has_predictions() const {
    return has(host::Output::y) || has(host::Output::e) || has(host::Output::y_test);
  }
};

/// For each dataset, beside its algorithms. Each is empty unless that is a call.
using Audits = std::vector<std::vector<std::optional<Audit>>>;

/// Throws suite::SuiteError for a call that no trial could score, and else as run_suite().
Audits audit_calls(const suite::Suite& suite, const workers::Options& options);

}  // namespace kafbench::run
