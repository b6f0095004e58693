#include <pipeline/standardizer.hpp>

namespace kafbench::pipeline {
namespace {

// Two or three values may be a switch's positions, or a flicker. Going this many times further
// shows that they were a flicker.
constexpr double flicker_reach = 20;

}  // namespace

Standardizer::Standardizer(const datasets::Moments& known, const Extent& extent,
                           bool keeps_learning)
    : mean_(known.mean()), spread_(extent.is_constant() ? 0 : std::sqrt(known.variance())) {
  if (extent.is_constant()) {
    reach_ = 2 * extent.rounding();
  } else if (extent.has_few_values()) {
    reach_ = flicker_reach * (extent.high() - extent.low());
  }
  is_watching_ = keeps_learning && !std::isinf(reach_);
}

Standardizer::Standardizer(const State& state, bool keeps_learning)
    : mean_(state.mean),
      spread_(state.spread),
      reach_(state.reach.value_or(HUGE_VAL)),
      is_watching_(keeps_learning && state.reach) {
  if (state.distance) steps_.push_back({0, *state.distance});
}

Standardizer::State Standardizer::state() const {
  return {mean_, spread_, std::isinf(reach_) ? std::nullopt : std::optional(reach_),
          steps_.empty() ? std::nullopt : std::optional(steps_.back().distance)};
}

void Standardizer::join(Standardizer& real, Standardizer& imaginary) {
  const double spread = std::hypot(real.spread_, imaginary.spread_);
  const double reach = std::max(real.reach_, imaginary.reach_);
  for (Standardizer* part : {&real, &imaginary}) {
    if (spread == 0) continue;
    part->spread_ = spread;
    part->reach_ = reach;
    part->is_watching_ = part->is_watching_ && !std::isinf(reach);
  }
}

void Standardizer::see(std::size_t sample, double value) {
  const double distance = distance_for(SIZE_MAX, value);
  if (distance > (steps_.empty() ? 0 : steps_.back().distance))
    steps_.push_back({sample, distance});
}

double Standardizer::distance_for(std::size_t seen, double value) const {
  const auto next = std::ranges::lower_bound(steps_, seen, {}, &Step::sample);
  const double last = next == steps_.begin() ? 0 : std::prev(next)->distance;
  const double own = std::abs(value - mean_);
  return own > (last == 0 ? reach_ : 2 * last) ? own : last;
}

}  // namespace kafbench::pipeline
