#pragma once

#include <algorithm>
#include <kafbench/sdk/archive.hpp>
#include <optional>
#include <utility>

namespace kafbench::projection {

/// Notices when a filter has begun to blow up.
///
/// A full update is an orthogonal projection, so it cannot move away from a good solution. A
/// selective update has no such guarantee. With wide atoms that nearly coincide it can feed on its
/// own errors, with or without a budget, and so slowly that tuning on a few thousand samples sees
/// nothing wrong. A sound filter's predictions have about the power of its targets, or less. So a
/// stretch in which they have twice the power that the targets have ever had is a runaway.
class RunawayWatch {
 public:
  /// At the end of such a stretch, returns the multiple of its predictions that would have fitted
  /// its targets best, within [0, 1].
  std::optional<double> observe(double prediction, double target) {
    predictions_ += prediction * prediction;
    targets_ += target * target;
    products_ += prediction * target;
    if (++samples_ < stretch) return std::nullopt;

    loudest_targets_ = std::max(loudest_targets_, targets_);
    const bool runs_away = !std::exchange(is_first_, false) && predictions_ > 2 * loudest_targets_;
    const auto multiple =
        runs_away ? std::optional(std::clamp(products_ / predictions_, 0.0, 1.0)) : std::nullopt;
    predictions_ = targets_ = products_ = 0;
    samples_ = 0;
    return multiple;
  }

  void state(Archive& archive) {
    archive(is_first_, samples_, predictions_, targets_, products_, loudest_targets_);
  }

 private:
  static constexpr std::size_t stretch = 100;

  bool is_first_ = true;  // it only sets the level: a loaded model may have known louder targets
  std::size_t samples_ = 0;
  // Sums over the current stretch.
  double predictions_ = 0;
  double targets_ = 0;
  double products_ = 0;
  double loudest_targets_ = 0;
};

}  // namespace kafbench::projection
