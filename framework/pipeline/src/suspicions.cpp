#include <cmath>
#include <datasets/moments.hpp>
#include <numbers>
#include <pipeline/extent.hpp>
#include <pipeline/selection.hpp>
#include <pipeline/suspicions.hpp>
#include <set>

namespace kafbench::pipeline {
namespace {

bool is_customary_code(double value) {
  constexpr std::array codes{-9.0,   -9.9,    -9.99,   -99.0,  -99.9,    -99.99,  99.9,   99.99,
                             -200.0, -999.25, -32768., 32767., -32767.0, 65535.0, -888.0, -8888.0};
  const auto is_near = [&](double code) { return std::abs(value - code) < 1e-6 * std::abs(code); };
  for (const double nines : {999.0, 9999.0, 99999.0, 999999.0}) {
    for (const double tail : {0.0, 0.9, 0.99}) {
      if (is_near(nines + tail) || is_near(-nines - tail)) return true;
    }
  }
  return std::abs(value) >= 1e30 || std::ranges::any_of(codes, is_near);
}

// `shape` is applied to the target and to the inputs alike. Empty if no fit is that close.
std::vector<std::size_t> exact_fit(const datasets::Table& table, datasets::Lane target,
                                   const std::vector<datasets::Lane>& lanes, const Rows& rows,
                                   double (*shape)(double)) {
  const auto shaped = [&](datasets::Lane lane) {
    std::vector<double> values;
    for (const std::size_t row : rows) values.push_back(shape(table.at(lane, row)));
    return values;
  };
  const auto are_finite = [](const std::vector<double>& values) {
    return std::ranges::all_of(values, [](double x) { return std::isfinite(x); });
  };
  const std::vector<double> targets = shaped(target);
  std::vector<Candidate> candidates;
  std::vector<std::size_t> tried;
  for (const datasets::Lane lane : lanes) {
    Candidate candidate{.values = shaped(lane), .may_bend = true};
    if (!are_finite(candidate.values)) continue;
    candidates.push_back(std::move(candidate));
    tried.push_back(lane.column);
  }
  if (!are_finite(targets) || candidates.empty()) return {};

  // Any two slow series fit one another, so the fit must also be far inside one step of the target.
  datasets::Moments levels;
  datasets::Moments steps;
  for (std::size_t n = 1; n < targets.size(); ++n) {
    levels.add(targets[n]);
    steps.add(targets[n] - targets[n - 1]);
  }
  const double exact = 0.01 * std::sqrt(std::min(levels.variance(), 25 * steps.variance()));
  const Selected selected =
      select_forward(targets, candidates, std::min<std::size_t>(12, rows.size() / 4));
  std::vector<std::size_t> found;
  for (const std::size_t i : selected.candidates) found.push_back(tried[i]);
  return selected.error < exact ? found : std::vector<std::size_t>();
}

}  // namespace

std::optional<LikelyCode> find_likely_code(std::span<const double> values) {
  for (const double side : {-1.0, 1.0}) {
    // Seen from this side, the suspect is the greatest.
    double suspect = -HUGE_VAL;
    for (const double value : values) suspect = std::max(suspect, side * value);
    double nearest = -HUGE_VAL;
    double furthest = HUGE_VAL;
    std::size_t count = 0;
    std::set<double> others;
    for (const double value : values) {
      count += side * value == suspect ? 1 : 0;
      if (!(side * value < suspect)) continue;
      nearest = std::max(nearest, side * value);
      furthest = std::min(furthest, side * value);
      if (others.size() < 5) others.insert(value);
    }
    const double distance = (suspect - nearest) / (nearest - furthest);
    // The rest of a column that is never negative may reach far further than the code does.
    const bool is_only_negative = side < 0 && suspect > 0 && nearest <= 0;
    const bool is_likely = is_customary_code(side * suspect)
                               ? distance > (count > 1 ? 0.3 : 1) || is_only_negative
                               : count >= 3 && distance > 3 && suspect != 0 && others.size() >= 5;
    if (is_likely && others.size() >= 2) return LikelyCode{side * suspect, count};
  }
  return std::nullopt;
}

bool looks_sorted(std::span<const double> values, std::span<const std::uint32_t> order) {
  std::array<std::size_t, 2> steps{};  // down, and up
  double last = datasets::no_value;
  for (const std::size_t row : order) {
    const double value = values[row];
    if (std::abs(value - last) > 0) ++steps.at(value > last ? 1 : 0);
    if (!std::isnan(value)) last = value;
  }
  // It may be sorted within each value of another column.
  const auto [fewer, more] = std::minmax(steps[0], steps[1]);
  return more > 0 && 20 * fewer <= more;
}

std::optional<double> find_wrap(std::span<const double> values, std::size_t series) {
  Extent extent;
  for (const double value : values) extent.add(value, value);
  for (const double period : {360.0, 2 * std::numbers::pi, 24.0}) {
    const double width = (extent.high() - extent.low()) / period;
    const bool is_in_place = std::abs(extent.low()) < 0.05 * period ||
                             std::abs(extent.low() + period / 2) < 0.05 * period;
    if (extent.has_few_values() || !is_in_place || width < 0.9 || width > 1.001) continue;
    // Anything else passes through the middle more often than it leaps from end to end.
    std::array<std::size_t, 5> steps{};  // by fifths of the period
    for (std::size_t n = series; n < values.size(); ++n) {
      if (const double step = std::abs(values[n] - values[n - series]) / period; step > 0)
        ++steps.at(static_cast<std::size_t>(std::min(5 * step, 4.0)));
    }
    if (steps[4] >= 3 && steps[4] > 2 * steps[2] && steps[0] > steps[4]) return period;
  }
  return std::nullopt;
}

std::vector<std::size_t> find_giveaways(const datasets::Table& table, const Layout& layout,
                                        std::span<const std::uint32_t> rows) {
  std::vector<std::size_t> columns;
  for (const Input& input : layout.inputs) {
    if (input.is_plain()) columns.push_back(input.column);
  }
  if (layout.horizon != 0 || columns.empty() || rows.size() < 20) return {};
  const std::span last = rows.last(std::min<std::size_t>(rows.size(), 1000));
  const Rows some(last.begin(), last.end());
  const std::vector<datasets::Lane> lanes = layout.lanes_of(columns);
  std::vector<std::size_t> all;
  for (const Output& output : layout.outputs()) {
    auto found = exact_fit(table, output.lane, lanes, some, [](double x) { return x; });
    if (found.empty())
      found = exact_fit(table, output.lane, lanes, some, [](double x) { return std::log(x); });
    for (const std::size_t column : found) {
      if (std::ranges::count(all, column) == 0) all.push_back(column);
    }
  }
  return all;
}

}  // namespace kafbench::pipeline
