#include <pipeline/standardizer.hpp>

namespace kafbench::pipeline {
namespace {

// Two or three values may be a switch's positions, or a flicker. Going this many times further
// shows that they were a flicker.
constexpr double flicker_reach = 20;

}  // namespace

Standardizer::Standardizer(const datasets::Moments& known, const Extent& extent)
    : mean_(known.mean()), spread_(extent.is_constant() ? 0 : std::sqrt(known.variance())) {
  if (extent.is_constant()) {
    reach_ = 2 * extent.rounding();
  } else if (extent.has_few_values()) {
    reach_ = flicker_reach * (extent.high() - extent.low());
  }
}

void Standardizer::see(std::size_t sample, double value) {
  // Widths and steps were tuned with this input at 0, or flickering about ±1. The first is let in
  // gently, so that it can be learned if it matters, and does little harm if it is only noise.
  const double size = spread_ == 0 ? 0.1 : 1;
  const double distance = std::abs(value - mean_);
  if (distance > (steps_.empty() ? reach_ : 2 * steps_.back().distance))
    steps_.push_back({sample, distance / size, distance});
}

}  // namespace kafbench::pipeline
