#include <algorithm>
#include <cmath>
#include <datasets/dates.hpp>
#include <pipeline/closures.hpp>

namespace kafbench::pipeline {
namespace {

using datasets::seconds_in_a_day;

constexpr double seconds_in_a_week = 7 * seconds_in_a_day;

// How often one step of the day, or of the week, has had a row.
struct Attendance {
  double rows = 0;
  double chances = 0;

  [[nodiscard]] bool is_empty() const { return 20 * rows < chances; }
};

// Where rows are often missing, some step will be empty every time by chance.
std::vector<bool> find_closed(const std::vector<Attendance>& steps) {
  Attendance open;
  for (const Attendance& step : steps) {
    if (!step.is_empty()) open = {open.rows + step.rows, open.chances + step.chances};
  }
  const double missed = std::max(1 - open.rows / open.chances, 0.02);
  std::vector<bool> is_closed;
  for (const Attendance& step : steps) {
    const double by_chance = std::pow(missed, step.chances) * static_cast<double>(steps.size());
    is_closed.push_back(step.is_empty() && step.chances >= 3 && missed < 0.5 && by_chance < 0.01);
  }
  return is_closed;
}

std::vector<Attendance> attendance_by_week(const std::vector<std::vector<double>>& series,
                                           double origin, double width, std::size_t per_week) {
  std::vector<std::size_t> taken;
  for (const std::vector<double>& times : series) {
    for (const double time : times)
      taken.push_back(static_cast<std::size_t>(std::llround((time - origin) / width)));
  }
  std::sort(taken.begin(), taken.end());
  taken.erase(std::unique(taken.begin(), taken.end()), taken.end());
  std::vector<Attendance> week(per_week);
  // A week without any row is a gap, and says nothing of the hours.
  for (std::size_t i = 0; i < taken.size(); ++i) {
    ++week[taken[i] % per_week].rows;
    const std::size_t last = taken[i > 0 ? i - 1 : 0];
    const std::size_t first = i == 0 || taken[i] - last > per_week ? taken[i] : last + 1;
    for (std::size_t step = first; step <= taken[i]; ++step) ++week[step % per_week].chances;
  }
  return week;
}

}  // namespace

Closures Closures::of(const std::vector<std::vector<double>>& series, double step,
                      unsigned closed_days) {
  const double width = step < 50 ? std::max(std::round(step), 1.0) : 60 * std::round(step / 60);
  double first = HUGE_VAL;
  double last = -HUGE_VAL;
  for (const std::vector<double>& times : series) {
    first = std::min(first, times.front());
    last = std::max(last, times.back());
  }
  if (width > seconds_in_a_day / 3 || std::fmod(seconds_in_a_day, width) != 0 ||
      width > 1.05 * std::max(step, 1.0) || width < 0.95 * step ||
      last - first < 3 * seconds_in_a_day)
    return {};
  const double monday =
      (std::floor(first / seconds_in_a_day) - datasets::weekday_of(first)) * seconds_in_a_day;
  Closures closures{monday + std::fmod(first - monday, width)};

  const auto per_day = static_cast<std::size_t>(seconds_in_a_day / width);
  const std::vector<Attendance> week =
      attendance_by_week(series, closures.origin, width, 7 * per_day);
  const auto is_closed_day = [&](std::size_t i) { return (closed_days >> i / per_day & 1U) != 0; };
  std::vector<Attendance> day(per_day);
  for (std::size_t i = 0; i < week.size(); ++i) {
    if (is_closed_day(i)) continue;
    day[i % per_day].rows += week[i].rows;
    day[i % per_day].chances += week[i].chances;
  }
  const std::vector<bool> daily = find_closed(day);
  const std::vector<bool> weekly = find_closed(week);

  bool has_more = false;
  for (std::size_t i = 0; i < week.size(); ++i) {
    if (!is_closed_day(i) && !weekly[i] && !(daily[i % per_day] && week[i].rows < 2)) continue;
    has_more = has_more || !is_closed_day(i);
    const double start = static_cast<double>(i) * width;
    if (closures.stretches.empty() || closures.stretches.back().end != start)
      closures.stretches.push_back({start});
    closures.stretches.back().end = start + width;
  }
  // Many short ones are a rhythm of their own, such as a burst in every hour.
  constexpr std::size_t most_stretches = 30;
  return has_more && closures.stretches.size() <= most_stretches ? closures : Closures();
}

double Closures::before(double time) const {
  const double weeks = std::floor((time - origin) / seconds_in_a_week);
  const double within = time - origin - weeks * seconds_in_a_week;
  double closed = 0;
  for (const auto& [start, end] : stretches)
    closed += weeks * (end - start) + std::max(std::min(within, end) - start, 0.0);
  return closed;
}

}  // namespace kafbench::pipeline
