#include <algorithm>
#include <numbers>
#include <schedule/intervals.hpp>
#include <stdexcept>

namespace kafbench::schedule {

namespace {

constexpr std::size_t fewest_errors = 5;
constexpr double errors_in_memory = 30;
constexpr double alarm_deviations = 4.5;
// Of a Gaussian, the deviation over the mean size: the root of π / 2.
constexpr double deviation_in_sizes = 1.2533141373155003;

double gaussian_reach(double level) {
  double low = 0;
  double high = 10;
  for (int step = 0; step < 50; ++step) {
    const double middle = (low + high) / 2;
    (std::erf(middle / std::numbers::sqrt2) < level ? low : high) = middle;
  }
  return low;
}

}  // namespace

Intervals::Intervals(State state, std::size_t outputs, std::size_t delay, pipeline::Bounds bounds)
    : state_(std::move(state)), outputs_(outputs), delay_(delay), bounds_(bounds) {
  set_level(state_.level);
}

void Intervals::set_level(double level) {
  if (!can_cover(level)) throw std::invalid_argument("an interval must cover from 0.5 to 0.999");
  if (level != state_.level) {
    for (Lane& lane : state_.lanes) {
      lane.width.stretch = 0;
      for (Error& error : lane.waiting) error.half_width = datasets::no_value;
    }
  }
  state_.level = level;
  deviations_ = gaussian_reach(level);
  // Rare misses must each count for more. Feedback that comes late must be gentler, or it swings.
  rate_ = std::clamp(0.005 / (1 - level), 0.03, 0.1) /
          std::sqrt(std::max(static_cast<double>(delay_) / 8, 1.0));
}

void Intervals::add(Width& width, const Error& error) const {
  const auto count = static_cast<double>(++width.errors);
  double size = error.size;
  if (error.half_width > 0) {
    const double surplus = (size > error.half_width ? 1 : 0) - (1 - state_.level);
    // The first errors are those of a model that is still learning, so it must move faster then.
    const double rate = rate_ * std::max(10 / std::sqrt(count + 10), 1.0);
    width.stretch = std::clamp(width.stretch + rate * surplus, -5.0, 3.0);
    // One spike must not hide the next.
    size = std::min(size, 4 * std::max(error.half_width, width.size));
  }
  width.size += (size - width.size) / std::min(count, errors_in_memory);
}

double Intervals::half_width(const Place& place) const {
  const std::size_t index = place.series * outputs_ + place.output;
  if (index >= state_.lanes.size()) return datasets::no_value;
  Width width = state_.lanes[index].width;
  for (const Error& error : state_.lanes[index].waiting) {
    if (error.position + delay_ > place.position) break;
    add(width, error);
  }
  if (width.errors < fewest_errors) return datasets::no_value;
  return deviations_ * deviation_in_sizes * width.size * std::exp(width.stretch);
}

Answer Intervals::answer(double prediction, double target, double half_width) const {
  // A model that has been exact is not alarmed by rounding.
  const double far = std::max(half_width * alarm_deviations / deviations_, 1e-9 * std::abs(target));
  return {prediction, bounds_.hold(prediction - half_width), bounds_.hold(prediction + half_width),
          std::abs(target - prediction) > far};
}

Answer Intervals::judge(const Place& place, double prediction, double target,
                        double widening) const {
  return answer(prediction, target, widening * half_width(place));
}

Answer Intervals::take(const Place& place, double prediction, double target) {
  const double half = half_width(place);
  const Error error{place.position, std::abs(target - prediction), half};
  if (!std::isfinite(error.size)) return answer(prediction, target, half);
  const std::size_t index = place.series * outputs_ + place.output;
  if (index >= state_.lanes.size()) state_.lanes.resize(index + 1);
  auto& [width, waiting] = state_.lanes[index];
  waiting.push_back(error);
  auto end = waiting.begin();
  for (; end != waiting.end() && end->position + delay_ <= place.position + 1; ++end)
    add(width, *end);
  waiting.erase(waiting.begin(), end);
  return answer(prediction, target, half);
}

}  // namespace kafbench::schedule
