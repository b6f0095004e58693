#include <algorithm>
#include <cmath>
#include <datasets/random.hpp>
#include <numeric>
#include <run/search_space.hpp>

namespace kafbench::run {
namespace {

using Search = host::Parameter::Search;

std::size_t product(const std::vector<std::size_t>& sides) {
  return std::accumulate(sides.begin(), sides.end(), std::size_t{1}, std::multiplies());
}

// A Latin hypercube: on each axis, one point falls in each of `count` equal slices.
std::vector<Point> spread_points(const Point& low, const Point& high, std::size_t count,
                                 std::uint64_t seed) {
  datasets::Random random(seed);
  std::vector<Point> points(count);
  std::vector<std::size_t> slices(count);
  std::iota(slices.begin(), slices.end(), 0);
  for (std::size_t axis = 0; axis < low.size(); ++axis) {
    random.shuffle(std::span(slices));
    for (std::size_t i = 0; i < count; ++i) {
      const double share =
          (static_cast<double>(slices[i]) + random.uniform()) / static_cast<double>(count);
      points[i].push_back(std::lerp(low[axis], high[axis], share));
    }
  }
  return points;
}

double number_at(const suite::Axis& axis, double t) {
  const auto geometric = [t](double from, double to) { return from * std::pow(to / from, t); };
  double number = std::lerp(axis.minimum, axis.maximum, t);
  if (axis.spacing == Search::log) number = geometric(axis.minimum, axis.maximum);
  if (axis.spacing == Search::near_one) number = 1 - geometric(1 - axis.minimum, 1 - axis.maximum);
  return t == 1 ? axis.maximum : std::clamp(number, axis.minimum, axis.maximum);
}

}  // namespace

std::optional<std::size_t> SearchSpace::few_combinations() const {
  std::size_t count = 1;
  for (const suite::Axis& axis : axes_) {
    count *= axis.values.size();
    if (count == 0 || count > tuning_.draws) return std::nullopt;
  }
  return count;
}

// A list has a point for each value. The ranges take turns to gain one while the grid still fits.
std::vector<std::size_t> SearchSpace::grid_sides() const {
  std::vector<std::size_t> sides;
  for (const suite::Axis& axis : axes_)
    sides.push_back(axis.values.empty() ? 2 : axis.values.size());
  for (bool grew = true; grew;) {
    grew = false;
    for (std::size_t i = 0; i < sides.size(); ++i) {
      if (!axes_[i].values.empty() || product(sides) / sides[i] * (sides[i] + 1) > tuning_.draws)
        continue;
      ++sides[i];
      grew = true;
    }
  }
  return sides;
}

std::size_t SearchSpace::size() const { return few_combinations().value_or(tuning_.draws); }

std::size_t SearchSpace::coarse_size() const {
  const bool is_grid = tuning_.method == suite::Tuning::Method::grid || few_combinations();
  return is_grid ? product(grid_sides()) : (tuning_.draws + 1) / 2;
}

std::vector<Point> SearchSpace::coarse(std::uint64_t seed) const {
  if (tuning_.method == suite::Tuning::Method::random && !few_combinations()) {
    return spread_points(Point(axes_.size(), 0), Point(axes_.size(), 1), coarse_size(), seed);
  }
  const std::vector<std::size_t> sides = grid_sides();
  std::vector<Point> points(product(sides));
  for (std::size_t i = 0; i < points.size(); ++i) {
    std::size_t rest = i;
    for (std::size_t axis = 0; axis < sides.size(); rest /= sides[axis++]) {
      const auto step = static_cast<double>(rest % sides[axis]);
      const auto side = static_cast<double>(sides[axis]);
      points[i].push_back(axes_[axis].values.empty() ? step / (side - 1) : (step + 0.5) / side);
    }
  }
  return points;
}

std::vector<Point> SearchSpace::fine(const Point& best, std::uint64_t seed) const {
  Point low;
  Point high;
  for (const double centre : best) {
    low.push_back(std::max(centre - 0.15, 0.0));
    high.push_back(std::min(centre + 0.15, 1.0));
  }
  return spread_points(low, high, size() - coarse_size(), seed);
}

host::GivenValues values_at(const suite::Algorithm& algorithm, const Point& point, double scale) {
  host::GivenValues given = algorithm.given;
  for (std::size_t i = 0; i < point.size(); ++i) {
    const suite::Axis& axis = algorithm.axes[i];
    if (const std::size_t count = axis.values.size(); count > 0) {
      given[axis.parameter] = axis.values[std::min(
          static_cast<std::size_t>(point[i] * static_cast<double>(count)), count - 1)];
      continue;
    }
    const host::Parameter& parameter = algorithm.plugin->parameters()[axis.parameter];
    double number = number_at(axis, point[i]) * std::pow(scale, axis.scale_power);
    if (parameter.type == host::Parameter::Type::integer) number = std::round(number);
    // A list keeps the ratios of its default.
    host::Value value = parameter.default_for(algorithm.layout.dimension(), 1);
    for (std::size_t entry = 1; entry < value.size(); ++entry) value[entry] *= number / value[0];
    value[0] = number;
    given[axis.parameter] = value;
  }
  return given;
}

}  // namespace kafbench::run
