// One run of a call on signals that have been changed, for the test for peeking. It is not scored.
// run/src/peeking.hpp chooses the changes, and compares the predictions.
#pragma once

#include <trial/values.hpp>

namespace kafbench::trial {

/// Rows count through the samples that are learned, and on through the test samples.
struct Change {
  enum class Kind {
    none,
    /// The targets from `row` on move by many times their size, and the inputs that are made from
    /// the target move from the next row on. A frozen model may use no test target, so all of those
    /// move.
    shift,
    /// The same, but each value is reflected within its range. It is for code that fails on values
    /// that it could never meet.
    mirror,
    /// A few targets move a little, each apart from the next: those for which is_nudged() holds.
    nudges,
    /// After `row`, the inputs that are not made from the target move by much.
    later_inputs,
  };

  Kind kind = Kind::none;
  std::size_t row = 0;
  Complex share = 1;  ///< of the usual shift, with its direction

  bool operator==(const Change&) const = default;
  void serialize(auto& archive) { archive(kind, row, share); }
};

/// One in 17, so that these rows fall in step with no usual block or period.
constexpr bool is_nudged(std::size_t row) { return row % 17 == 16; }

struct Probe : Trial {
  Change change;
  std::size_t target = 0;  ///< the one that is d. Each has a run of its own, and so a test.
  std::vector<std::size_t> made_from_target;  ///< the columns of X that are, from any of them
};

struct ProbeResult {
  /// Only its status and cause. It has diverged if what would be scored is not a sound number.
  results::Outcome outcome;
  bool is_refused = false;  ///< it failed, and the call itself is at fault
  std::vector<host::Output> sets;
  /// For each row, in the units of d. The real part is NaN where the call has none, or only e2.
  host::Sequence predictions;
  host::Sequence targets;     ///< d; only without a change
  double distance = 0;        ///< by which a shift moves the targets
  bool looks_single = false;  ///< the call computes in single precision
};

/// Runs it in this process. An error of the call's is in the outcome, and not thrown.
ProbeResult run_job(const Probe& probe);

/// The result of one that left none.
ProbeResult failed_job(const Probe& probe, std::string cause);

}  // namespace kafbench::trial
