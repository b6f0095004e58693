// Where the losses of a single run on a file lie: in which rows, and in which series. A mean hides
// both, so one bad reading or one large series can decide a ranking unseen.
#pragma once

#include <results/significance.hpp>

namespace kafbench::results {

/// The few samples, if there are any, of which each has a greater loss than all the rest together.
std::vector<std::size_t> dominant_samples(const Dataset& dataset, const Entry& entry);

struct Decisive {
  const Entry* entry;  ///< whose dominant_samples() these are
  std::vector<std::size_t> samples;
  double share;         ///< of its loss
  const Entry* winner;  ///< without them
  double score;
};

/// Those of the best, or else those without which another would be the best.
std::optional<Decisive> find_decisive(const Dataset& dataset, const Placings& placings);

/// Its score on each of Dataset::series. Empty if it has none.
Curve series_scores(const Dataset& dataset, const Entry& entry);

/// Whether trials can be asked for all this, where this measure ranks them.
bool can_break_down(const Measure& measure);

}  // namespace kafbench::results
