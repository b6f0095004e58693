#pragma once

#include <algorithm>
#include <pipeline/scale.hpp>
#include <run/search_space.hpp>
#include <schedule/shape.hpp>

#include "fold.hpp"

namespace kafbench::run {

/// One algorithm on one fold: all that its trials there have in common.
class Setup {
 public:
  /// `estimated` is empty, or has the values that the plugin has estimated on this fold.
  Setup(const suite::Algorithm& algorithm, const Fold& fold, host::GivenValues estimated = {})
      : algorithm_(&algorithm),
        estimated_(std::move(estimated)),
        samples_(fold.view(algorithm.layout).samples),
        seed_(fold.algorithm_seed) {
    // A search over the suite's own range needs no scale, except to try the default.
    const bool is_needed = algorithm.scaled_parameter().has_value();
    if (!is_needed && algorithm.estimated.empty() &&
        std::ranges::none_of(algorithm.axes, [&](const suite::SearchAxis& axis) {
          return algorithm.plugin->parameters()[axis.parameter].scale_power != 0;
        }))
      return;
    auto& measured = fold.view(algorithm.layout).scale;
    if (!measured) measured = pipeline::measure_scale(*samples_);
    scale_ = *measured;
    scale_is_assumed_ = is_needed && !scale_;
    if (scale_is_assumed_) scale_ = 1;
  }

  /// Empty if no parameter needs it.
  [[nodiscard]] std::optional<double> scale() const { return scale_; }
  /// Whether the inputs had no spread to measure it on.
  [[nodiscard]] bool scale_is_assumed() const { return scale_is_assumed_; }

  /// `point` is empty for an algorithm that is not tuned. `fixed` is empty, or from values_of().
  [[nodiscard]] trial::Task task(const Point& point, const host::GivenValues& fixed = {}) const {
    const double scale = scale_.value_or(1);
    host::GivenValues given = values_at(*algorithm_, point, scale);
    for (const host::GivenValues* others : {&estimated_, &fixed}) {
      for (std::size_t i = 0; i < others->size(); ++i) {
        if ((*others)[i]) given[i] = (*others)[i];
      }
    }
    const host::Values values =
        host::resolve(algorithm_->plugin->parameters(), given,
                      schedule::shape_of(algorithm_->layout).length(), scale);
    return {{algorithm_->plugin, values, seed_, algorithm_->role}, samples_};
  }

  /// Those of the searched parameters at a point. On another fold, whose scale differs, the same
  /// point would give others.
  [[nodiscard]] host::GivenValues values_of(const Point& point) const {
    const host::Values all = task(point).values;
    host::GivenValues searched(all.size());
    for (const suite::SearchAxis& axis : algorithm_->axes)
      searched[axis.parameter] = all[axis.parameter];
    return searched;
  }

 private:
  const suite::Algorithm* algorithm_;
  host::GivenValues estimated_;
  std::shared_ptr<const pipeline::Samples> samples_;
  std::uint64_t seed_;
  std::optional<double> scale_;
  bool scale_is_assumed_ = false;
};

}  // namespace kafbench::run
