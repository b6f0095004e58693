// How far the figures of a call can be trusted.
//
// We score a call's predictions ourselves, and test them for peeking. But much published code
// returns only a curve that it has computed: e2, test_mse or msd. Nothing can check those, so they
// are marked wherever they appear, and they win no place in a league.
#pragma once

#include <results/measure.hpp>

namespace kafbench::results {

/// Those of the three that an entry's figures were taken from.
std::vector<std::string> own_figures(const Entry& entry);

/// Which of them its score by this measure is. Empty if it is none.
std::string own_source_of_score(const Call& call, ProtocolKind protocol, const Measure& measure);

/// Whether the score that ranks it is as safe as that of a model, which is never shown an answer.
bool is_vouched_for(const Dataset& dataset, const Entry& entry);

inline constexpr std::string_view own_mark = " (own figures)";

/// The results for a reader: each algorithm with figures of its own has `own_mark` after its label,
/// and its datasets have a note that says why. A note also tells of any answers that it was handed.
class MarkedResults {
 public:
  /// `results` must outlive it.
  explicit MarkedResults(const Results& results);

  const Results& operator*() const { return marked_ ? *marked_ : results_; }

 private:
  const Results& results_;
  std::optional<Results> marked_;  // results can be large, and most have no call
};

}  // namespace kafbench::results
