#include <algorithm>
#include <base/random.hpp>
#include <cmath>
#include <numeric>
#include <run/search_space.hpp>
#include <schedule/shape.hpp>

namespace kafbench::run {
namespace {

using Spacing = host::Parameter::Spacing;

std::size_t product(const std::vector<std::size_t>& sides) {
  return std::accumulate(sides.begin(), sides.end(), std::size_t{1}, std::multiplies());
}

// A Latin hypercube: on each axis, one point falls in each of `count` equal slices.
std::vector<Point> spread_points(const std::vector<double>& low, const std::vector<double>& high,
                                 std::size_t count, std::uint64_t seed) {
  base::Random random(seed);
  std::vector<Point> points(count);
  std::vector<std::size_t> slices(count);
  std::iota(slices.begin(), slices.end(), 0);
  for (std::size_t axis = 0; axis < low.size(); ++axis) {
    random.shuffle(std::span(slices));
    for (std::size_t i = 0; i < count; ++i) {
      const double share =
          (static_cast<double>(slices[i]) + random.uniform()) / static_cast<double>(count);
      points[i].emplace_back(std::lerp(low[axis], high[axis], share));
    }
  }
  return points;
}

double number_at(const suite::SearchAxis& axis, double t) {
  const auto geometric = [t](double from, double to) { return from * std::pow(to / from, t); };
  double number = std::lerp(axis.minimum, axis.maximum, t);
  if (axis.spacing == Spacing::log) number = geometric(axis.minimum, axis.maximum);
  if (axis.spacing == Spacing::near_one) number = 1 - geometric(1 - axis.minimum, 1 - axis.maximum);
  return t == 1 ? axis.maximum : std::clamp(number, axis.minimum, axis.maximum);
}

// Where a value lies on an axis, if it does.
std::optional<double> coordinate_of(const suite::SearchAxis& axis, const host::Value& value,
                                    double scale) {
  if (!axis.values.empty()) {
    const auto found = std::ranges::find(axis.values, value);
    if (found == axis.values.end()) return std::nullopt;
    return (static_cast<double>(found - axis.values.begin()) + 0.5) /
           static_cast<double>(axis.values.size());
  }
  const auto spaced = [&](double number) {
    if (axis.spacing == Spacing::log) return std::log(number);
    return axis.spacing == Spacing::near_one ? std::log(1 - number) : number;
  };
  const double number = value[0] / std::pow(scale, axis.scale_power);
  if (std::isnan(number) || number < axis.minimum || number > axis.maximum) return std::nullopt;
  return (spaced(number) - spaced(axis.minimum)) / (spaced(axis.maximum) - spaced(axis.minimum));
}

// Over the axes on which both have a coordinate.
double distance_between(const Point& a, const Point& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const double gap = a[i].value_or(NAN) - b[i].value_or(NAN);
    if (!std::isnan(gap)) sum += std::abs(gap);
  }
  return sum;
}

const host::Value& listed_at(const suite::SearchAxis& axis, double t) {
  const std::size_t count = axis.values.size();
  return axis.values[std::min(static_cast<std::size_t>(t * static_cast<double>(count)), count - 1)];
}

}  // namespace

SearchSpace::SearchSpace(const suite::Algorithm& algorithm, const suite::Tuning& tuning,
                         double scale)
    : axes_(algorithm.axes), tuning_(tuning) {
  for (const suite::SearchAxis& axis : axes_) {
    const host::Parameter& parameter = algorithm.plugin->parameters()[axis.parameter];
    defaults_.push_back(coordinate_of(
        axis, parameter.default_for(schedule::shape_of(algorithm.layout).length(), scale), scale));
    if (!defaults_.back() && (!axis.is_declared || parameter.is_unset(parameter.default_value)))
      tries_defaults_ = false;
  }
  // Every combination is tried, and the defaults are then among them.
  if (few_combinations()) tries_defaults_ = false;
}

std::optional<std::size_t> SearchSpace::few_combinations() const {
  std::size_t count = 1;
  for (const suite::SearchAxis& axis : axes_) {
    count *= axis.values.size();
    if (count == 0 || count > tuning_.draws) return std::nullopt;
  }
  return count;
}

// A list has a point for each value. The ranges take turns to gain one while the grid still fits.
std::vector<std::size_t> SearchSpace::grid_sides() const {
  std::vector<std::size_t> sides;
  for (const suite::SearchAxis& axis : axes_)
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
  const bool is_grid = tuning_.method == results::TuningMethod::grid || few_combinations();
  if (!is_grid) return (tuning_.draws + 1) / 2;
  return std::min(product(grid_sides()) + (tries_defaults_ ? 1 : 0), size());
}

std::vector<Point> SearchSpace::coarse(std::uint64_t seed) const {
  const bool is_random = tuning_.method == results::TuningMethod::random && !few_combinations();
  std::vector<Point> points =
      is_random ? anywhere(coarse_size() - (tries_defaults_ ? 1 : 0), seed) : grid();
  if (!tries_defaults_) return points;
  if (points.size() == size()) {
    points.erase(std::ranges::min_element(
        points, {}, [&](const Point& point) { return distance_between(point, defaults_); }));
  }
  points.insert(points.begin(), Point(axes_.size()));
  return points;
}

std::vector<Point> SearchSpace::anywhere(std::size_t count, std::uint64_t seed) const {
  return spread_points(std::vector(axes_.size(), 0.0), std::vector(axes_.size(), 1.0), count, seed);
}

std::vector<Point> SearchSpace::grid() const {
  const std::vector<std::size_t> sides = grid_sides();
  std::vector<Point> points(product(sides));
  for (std::size_t i = 0; i < points.size(); ++i) {
    std::size_t rest = i;
    for (std::size_t axis = 0; axis < sides.size(); rest /= sides[axis++]) {
      const auto step = static_cast<double>(rest % sides[axis]);
      const auto side = static_cast<double>(sides[axis]);
      points[i].emplace_back(axes_[axis].values.empty() ? step / (side - 1) : (step + 0.5) / side);
    }
  }
  return points;
}

// A default that won from outside its range has no neighbourhood, so it is kept as it is.
std::vector<Point> SearchSpace::fine(const Point& best, std::uint64_t seed) const {
  const std::size_t count = size() - coarse_size();
  Point centre;
  std::vector<double> low;
  std::vector<double> high;
  for (std::size_t i = 0; i < best.size(); ++i) {
    centre.push_back(best[i] ? best[i] : defaults_[i]);
    low.push_back(std::max(centre[i].value_or(0) - 0.15, 0.0));
    high.push_back(std::min(centre[i].value_or(0) + 0.15, 1.0));
  }
  if (centre == Point(centre.size())) return anywhere(count, seed);
  std::vector<Point> points = spread_points(low, high, count, seed);
  for (Point& point : points) {
    for (std::size_t i = 0; i < point.size(); ++i) {
      if (!centre[i]) point[i].reset();
    }
  }
  return points;
}

host::GivenValues values_at(const suite::Algorithm& algorithm, const Point& point, double scale) {
  host::GivenValues given = algorithm.given;
  for (std::size_t i = 0; i < point.size(); ++i) {
    const suite::SearchAxis& axis = algorithm.axes[i];
    const std::optional<double>& t = point[i];
    if (!t) continue;
    if (!axis.values.empty()) {
      given[axis.parameter] = listed_at(axis, *t);
      continue;
    }
    const host::Parameter& parameter = algorithm.plugin->parameters()[axis.parameter];
    double number = number_at(axis, *t) * std::pow(scale, axis.scale_power);
    if (parameter.type == host::Parameter::Type::integer) number = std::round(number);
    // A list keeps the ratios of its default.
    host::Value value = parameter.default_for(schedule::shape_of(algorithm.layout).length(), 1);
    for (std::size_t entry = 1; entry < value.size(); ++entry) value[entry] *= number / value[0];
    value[0] = number;
    given[axis.parameter] = value;
  }
  return given;
}

// A range's ends are its outer twentieths. Of two listed values, either would be an end.
std::optional<End> end_reached(const suite::Algorithm& algorithm, std::size_t axis,
                               std::optional<double> coordinate) {
  const suite::SearchAxis& searched = algorithm.axes[axis];
  const host::Parameter& parameter = algorithm.plugin->parameters()[searched.parameter];
  if (!coordinate || !parameter.is_numeric()) return std::nullopt;
  double low = searched.minimum;
  double high = searched.maximum;
  bool is_low = *coordinate <= 0.05;
  bool is_high = *coordinate >= 0.95;
  if (!searched.values.empty()) {
    if (searched.values.size() < 3) return std::nullopt;
    low = std::ranges::min(searched.values)[0];
    high = std::ranges::max(searched.values)[0];
    is_low = listed_at(searched, *coordinate)[0] == low;
    is_high = listed_at(searched, *coordinate)[0] == high;
  }
  const bool is_scaled = searched.scale_power != 0;
  if (is_low && (is_scaled || low > parameter.minimum)) return End::lower;
  if (is_high && (is_scaled || high < parameter.maximum)) return End::upper;
  return std::nullopt;
}

}  // namespace kafbench::run
