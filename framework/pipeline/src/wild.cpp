#include <algorithm>
#include <pipeline/wild.hpp>

namespace kafbench::pipeline {
namespace {

// With Gaussian noise, three times the largest step is about 13 deviations.
constexpr double wild_factor = 3;
constexpr std::size_t fewest_judged = 20;
// More than one spike in so many rows is the nature of the series.
constexpr std::size_t rows_for_a_spike = 100;

struct Reading {
  std::size_t position;
  double value;
};

// Without the missing ones, and those a million times the usual size.
std::vector<Reading> plausible_readings(std::span<const double> values) {
  std::vector<double> sizes;
  for (const double value : values) {
    if (std::abs(value) > 0) sizes.push_back(std::abs(value));
  }
  double usual = 0;
  if (!sizes.empty()) {
    const auto place = sizes.begin() + 9 * (std::ssize(sizes) - 1) / 10;
    std::nth_element(sizes.begin(), place, sizes.end());
    usual = *place;
  }
  std::vector<Reading> readings;
  for (std::size_t n = 0; n < values.size(); ++n) {
    if (std::abs(values[n]) <= Magnitude::factor * usual) readings.push_back({n, values[n]});
  }
  return readings;
}

// Those that stand out most from both of their neighbours, the mildest first.
std::vector<std::size_t> tallest_spikes(const std::vector<Reading>& readings) {
  const std::size_t count = readings.size();
  std::vector<std::pair<double, std::size_t>> heights;
  for (std::size_t i = 0; i < count; ++i) {
    const double before = readings[i].value - readings[i > 0 ? i - 1 : 2].value;
    const double after = readings[i].value - readings[i + 1 < count ? i + 1 : i - 2].value;
    if (before * after > 0) heights.emplace_back(std::min(std::abs(before), std::abs(after)), i);
  }
  std::ranges::sort(heights);
  const std::size_t most = std::max<std::size_t>(2, count / rows_for_a_spike);
  std::vector<std::size_t> tallest;
  for (const auto& spike : std::span(heights).last(std::min(most, heights.size())))
    tallest.push_back(spike.second);
  return tallest;
}

}  // namespace

Gauge Gauge::for_opening(std::span<const double> values) {
  const std::vector<Reading> readings = plausible_readings(values);
  if (readings.size() < fewest_judged + 2) return {};
  const std::vector<std::size_t> spikes = tallest_spikes(readings);
  std::vector<bool> is_spike(readings.size());
  for (const std::size_t i : spikes) is_spike[i] = true;

  Gauge gauge;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    if (!is_spike[i]) gauge.take(readings[i].position, readings[i].value, Screening::none);
  }
  const auto stand_at = [&](std::size_t i) {
    gauge.last = readings[i].value;
    gauge.last_position = readings[i].position;
  };
  const std::size_t first = std::ranges::find(is_spike, false) - is_spike.begin();
  for (const std::size_t i : spikes) {
    std::size_t before = std::max(i, first);
    while (is_spike[before]) --before;
    stand_at(before);
    if (!gauge.is_wild(readings[i].position, readings[i].value))
      gauge.take(readings[i].position, readings[i].value, Screening::none);
  }
  stand_at(first);
  return gauge;
}

double Gauge::take(std::size_t position, double value, Screening screening) {
  if (std::isnan(value)) return value;
  if (screening == Screening::none) {
    magnitude.see(value);
  } else if (!magnitude.admits(value)) {
    return last;
  }
  if (screening == Screening::wild && is_wild(position, value) && !is_believed(position, value)) {
    held = value - last;
    return last;
  }
  accept(position, value);
  return value;
}

// Over a gap, a series can move by its largest step in every row.
bool Gauge::is_wild(std::size_t position, double value) const {
  if (count < fewest_judged || (value >= low && value <= high)) return false;
  // What has stood still, but for the last bits of a float, has shown nothing of how it moves.
  if (high - low <= step && step <= 3e-7 * std::abs(high)) return false;
  const auto rows = static_cast<double>(position > last_position ? position - last_position : 1);
  return std::abs(value - last) > wild_factor * std::min(high - low, step * rows);
}

bool Gauge::is_believed(std::size_t position, double value) {
  if (held * (value - last) > 0) return true;
  const double jump = std::abs(value - last);
  const double age = static_cast<double>(position - crowd_position) / (2 * rows_for_a_spike);
  crowd *= std::exp(-age);
  least_jump = crowd > 0.1 ? std::min(least_jump, jump) : jump;
  const bool is_usual = crowd > 1.5 && jump < wild_factor * least_jump;
  crowd = is_usual ? 0 : crowd + 1;
  crowd_position = position;
  return is_usual;
}

bool Gauge::is_stirred_by(double value) const {
  return std::abs(value - last) > 0 && moves * rows_for_a_spike < 2 * count;
}

void Gauge::widen(double value, double jump) {
  low = std::min(low, value);
  high = std::max(high, value);
  step = std::max(step, jump);
}

void Gauge::accept(std::size_t position, double value) {
  if (count++ == 0) low = high = last = value;
  const auto rows = static_cast<double>(position > last_position ? position - last_position : 1);
  widen(value, std::abs(value - last) / rows);
  moves += value != last ? 1 : 0;
  last = value;
  last_position = position;
  held = 0;
}

void start_afresh(std::span<Gauge> gauges, std::size_t first_position,
                  std::span<const double> values) {
  for (std::size_t i = 0; i < gauges.size(); ++i) {
    if (gauges[i].last_position < first_position && !std::isnan(values[i]))
      gauges[i].last = gauges[i].magnitude.is_absurd(values[i]) ? 0 : values[i];
  }
}

void screen_row(std::span<Gauge> gauges, std::size_t position, std::span<double> values,
                Screening screening, std::size_t targets, bool is_apart) {
  bool is_stirred = false;
  std::vector<std::pair<Gauge*, double>> held_back;
  for (std::size_t i = targets; i < values.size(); ++i) {
    const double value = values[i];
    is_stirred = is_stirred || gauges[i].is_stirred_by(value);
    values[i] = gauges[i].take(position, value, screening);
    if (std::abs(values[i] - value) > 0) held_back.emplace_back(&gauges[i], value);
  }
  bool is_explained = is_stirred && held_back.empty();
  // A logger that fails spoils many columns at once, or writes the same code into each.
  for (std::size_t i = 0; i < targets && held_back.size() == 1 && screening == Screening::wild;
       ++i) {
    if (!gauges[i].is_wild(position, values[i])) continue;
    const auto [gauge, value] = held_back[0];
    is_explained = value != values[i] && !gauge->magnitude.is_absurd(value);
    if (is_explained && !is_apart) gauge->widen(value, std::abs(value - gauge->last));
    break;
  }
  for (std::size_t i = 0; i < targets; ++i)
    values[i] = gauges[i].take(position, values[i],
                               is_explained ? std::min(screening, Screening::absurd) : screening);
}

}  // namespace kafbench::pipeline
