#include <fmt/format.h>

#include <algorithm>
#include <base/median.hpp>
#include <base/names.hpp>
#include <bit>
#include <cmath>
#include <pipeline/clock.hpp>
#include <pipeline/columns.hpp>

namespace kafbench::pipeline {
namespace {

using datasets::seconds_in_a_day;

constexpr double seconds_in_a_month = 365.2425 / 12 * seconds_in_a_day;

bool all_known(const datasets::Column& column, const auto& test) {
  return std::ranges::all_of(column.values, [&](double x) { return std::isnan(x) || test(x); });
}

// A month alone has the day 00.
double time_of_digits(double digits, bool has_day) {
  const auto part = [&](double unit) { return std::fmod(std::floor(digits / unit), 100); };
  if (digits != std::floor(digits) || part(1e4) > 24 || part(100) > 59 || part(1) > 59)
    return datasets::no_value;
  const double year = std::floor(digits / 1e10);
  if (year < 1700 || year > 2200) return datasets::no_value;
  return datasets::start_of_day(year, part(1e8), has_day ? part(1e6) : 1) + 3600 * part(1e4) +
         60 * part(100) + part(1);
}

// A count of days, and the numbers that it has from 1950 to 2050.
struct DayCount {
  const char* name;
  double in_1970;

  [[nodiscard]] bool covers(double day) const {
    return day > in_1970 - 20 * 365.25 && day < in_1970 + 80 * 365.25;
  }
};
constexpr std::array day_counts{DayCount{"MATLAB's day numbers", 719529},
                                DayCount{"Julian days", 2440587.5},
                                DayCount{"a spreadsheet's day numbers", 25569}};

// Those of a spreadsheet could as well be seconds, unless they are called a date.
void recognise_days(const datasets::Column& column, Clock& clock) {
  for (const DayCount& count : day_counts) {
    const bool is_named =
        count.in_1970 > 1e5 ? names_a_time(column) : is_called(column, {"date", "datetime"});
    if (is_named && all_known(column, [&](double day) { return count.covers(day); }))
      std::tie(clock.start, clock.unit) = std::pair(Clock::Start::days, count.in_1970);
  }
}

void recognise_number(const datasets::Column& column, Clock& clock) {
  for (const double unit : {1e8, 1e6, 1e4, 1e2, 1.0}) {
    const auto is_date = [&](double x) {
      return x == std::floor(x) && !std::isnan(time_of_digits(x * unit, unit < 1e8));
    };
    if (!all_known(column, is_date)) continue;
    std::tie(clock.start, clock.unit) = std::pair(Clock::Start::digits, unit);
    return;
  }
  recognise_days(column, clock);
  // From 1979 to 2096.
  for (const double unit : {1.0, 1e3, 1e6, 1e9}) {
    if (all_known(column, [&](double x) { return x > 3e8 * unit && x < 4e9 * unit; }))
      std::tie(clock.start, clock.unit) = std::pair(Clock::Start::unix_time, unit);
  }
  const bool may_be_years = clock.columns.size() > 1 || base::lower_case(column.name) == "year";
  if (may_be_years &&
      all_known(column, [](double x) { return datasets::start_of_day(x, 1, 1) < 1e12; }))
    clock.start = Clock::Start::year;
}

std::optional<Clock::Hours> recognise_hours(const datasets::Column& column) {
  if (column.spelling.kind == datasets::Content::times_of_day) return Clock::Hours::seconds;
  if (column.spelling.kind != datasets::Content::numbers) return std::nullopt;
  if (!all_known(column, [](double x) { return x >= 0 && x < 25; })) {
    const bool is_packed = all_known(column, [](double x) {
      return x >= 0 && x <= 2400 && x == std::floor(x) && std::fmod(x, 100) < 60;
    });
    return is_packed ? std::optional(Clock::Hours::packed) : std::nullopt;
  }
  const auto hundredths = [](double x) { return std::round(100 * (x - std::floor(x))); };
  const bool has_minutes = all_known(column, [&](double x) { return hundredths(x) < 60; });
  const bool has_halves =
      all_known(column, [&](double x) { return hundredths(x) == 0 || hundredths(x) == 50; });
  return has_minutes && !has_halves ? Clock::Hours::dotted : Clock::Hours::decimal;
}

double seconds_of_hours(double value, Clock::Hours hours) {
  if (hours == Clock::Hours::seconds) return value;
  if (hours == Clock::Hours::decimal) return std::round(3600 * value);
  const double packed = hours == Clock::Hours::dotted ? std::round(100 * value) : value;
  return 3600 * std::floor(packed / 100) + 60 * std::fmod(packed, 100);
}

std::vector<double> months_in(const datasets::Column& column) {
  std::vector<double> months;
  for (const std::string& label : column.spelling.labels) months.push_back(month_called(label));
  const bool is_quarter = base::lower_case(column.name).starts_with('q');
  if (months.empty() && is_quarter) months = {datasets::no_value, 1, 4, 7, 10};
  const auto is_month = [&](double x) {
    if (x != std::floor(x) || x < 0) return false;
    return months.empty()
               ? x >= 1 && x <= 12
               : x < static_cast<double>(months.size()) && months[static_cast<std::size_t>(x)] > 0;
  };
  if (!all_known(column, is_month))
    throw datasets::DataError(
        fmt::format("{} follows a year, so it should hold months or quarters", column.name));
  return months;
}

void check_has_times(const datasets::Column& column, bool is_alone) {
  const datasets::Content kind = column.spelling.kind;
  if (kind != datasets::Content::dates && kind != datasets::Content::times_of_day) {
    if (column.fault.empty()) return;
    throw datasets::DataError(column.fault + ", nor a date that kafbench reads");
  }
  if (!column.time_fault.empty())
    throw datasets::DataError(column.time_fault + "; mend it, or name it in missing (--missing)");
  const auto passes_midnight = [](double a, double b) {
    return std::abs(b - a) > seconds_in_a_day / 2;
  };
  if (is_alone && kind == datasets::Content::times_of_day &&
      std::ranges::adjacent_find(column.values, passes_midnight) != column.values.end())
    throw datasets::DataError(fmt::format(
        "{} passes midnight, but has no date; give the date's column before it, or no time at all",
        column.name));
}

// Thirty equal steps in a row are no gaps, but another rate.
bool changes_rate(const std::vector<std::vector<double>>& series, const Cadence& cadence) {
  for (const std::vector<double>& times : series) {
    double last = 1;
    for (std::size_t i = 1, run = 0; i < times.size(); ++i) {
      const double steps = std::round(cadence.distance(times[i - 1], times[i]));
      run = steps != 1 && steps == last ? run + 1 : 0;
      last = steps;
      if (run >= 30) return true;
    }
  }
  return false;
}

// Sorted, and without the steps of 0.
std::vector<double> steps_within(const std::vector<std::vector<double>>& series,
                                 const Cadence& cadence) {
  std::vector<double> steps;
  for (const std::vector<double>& times : series) {
    for (std::size_t i = 1; i < times.size(); ++i) {
      if (const double step = cadence.distance(times[i - 1], times[i]); step > 0)
        steps.push_back(step);
    }
  }
  std::ranges::sort(steps);
  return steps;
}

// The step of each series in a group that keeps to one, give or take a tenth. Unlike the shares of
// all the steps together, it hardly depends on where the file ends.
std::vector<double> own_steps(const std::vector<std::vector<double>>& series,
                              const Cadence& cadence) {
  std::vector<double> found;
  if (series.size() == 1) return found;
  for (const std::vector<double>& times : series) {
    const std::vector<double> steps = steps_within({times}, cadence);
    if (steps.size() < Cadence::steps_of_a_rate) continue;
    const double median = steps[steps.size() / 2];
    const auto is_usual = [&](double step) { return std::abs(step / median - 1) < 0.1; };
    if (4 * static_cast<std::size_t>(std::ranges::count_if(steps, is_usual)) >= 3 * steps.size())
      found.push_back(median);
  }
  return found;
}

double share_of_multiples(const std::vector<double>& steps, double unit) {
  const auto fits = [&](double step) {
    return step > unit / 2 && std::abs(step / unit - std::round(step / unit)) < 0.2;
  };
  return static_cast<double>(std::ranges::count_if(steps, fits)) /
         static_cast<double>(steps.size());
}

// Up to three weekdays with hardly a row, in two weeks or more.
unsigned closed_weekdays(const std::vector<std::vector<double>>& series) {
  std::array<std::size_t, 7> days{};
  double length = 0;
  for (const std::vector<double>& times : series) {
    double last = datasets::no_value;
    length = std::max(length, times.back() - times.front());
    for (const double time : times) {
      const double day = std::floor(time / seconds_in_a_day);
      if (day != last) ++days.at(datasets::weekday_of(time));
      last = day;
    }
  }
  const std::size_t most = std::ranges::max(days);
  unsigned closed = 0;
  for (unsigned day = 0; day < 7; ++day) closed |= 20 * days.at(day) < most ? 1U << day : 0;
  return length >= 14 * seconds_in_a_day && std::popcount(closed) <= 3 ? closed : 0;
}

}  // namespace

Clock Clock::of(const datasets::Table& table, std::vector<std::size_t> columns) {
  Clock clock{std::move(columns)};
  const datasets::Column& first = table.columns[clock.columns.at(0)];
  const std::size_t count = clock.columns.size();
  check_has_times(first, count == 1);
  if (first.spelling.kind == datasets::Content::dates) clock.start = Start::dates;
  if (first.spelling.kind == datasets::Content::numbers) recognise_number(first, clock);
  for (std::size_t i = 1; i < count; ++i) {
    const datasets::Column& part = table.columns[clock.columns[i]];
    const bool is_month = i == 1 && clock.start == Start::year;
    if (!is_month || part.spelling.kind != datasets::Content::labels) check_has_times(part, false);
    if (is_month) clock.months = months_in(part);
  }
  const std::size_t date_columns = clock.start == Start::year ? 3 : 1;
  if (count <= date_columns) return clock;
  const datasets::Column& time_of_day = table.columns[clock.columns[date_columns]];
  const auto hours = recognise_hours(time_of_day);
  if (!clock.has_calendar() || !hours || count > date_columns + 3) {
    throw datasets::DataError(fmt::format(
        "{} and {} do not make a time; give a date and then its time of day, or a year, a month, a "
        "day and so on",
        first.name, time_of_day.name));
  }
  clock.hours = *hours;
  return clock;
}

double Clock::time(std::span<const double> parts) const {
  if (start == Start::dates && parts.size() == 1) return parts[0];
  const auto part = [&](std::size_t i, double absent) {
    return i < parts.size() ? parts[i] : absent;
  };
  if (start == Start::year) {
    double month = part(1, 1);
    if (!months.empty())
      month = month >= 0 && month < static_cast<double>(months.size())
                  ? months[static_cast<std::size_t>(month)]
                  : datasets::no_value;
    return datasets::start_of_day(parts[0], month, part(2, 1)) +
           seconds_of_hours(part(3, 0), hours) + 60 * part(4, 0) + part(5, 0);
  }
  double first = parts[0] / unit;
  if (start == Start::digits) first = time_of_digits(parts[0] * unit, unit < 1e8);
  // So large a count of days is exact only to some microseconds.
  if (start == Start::days) first = std::round((parts[0] - unit) * seconds_in_a_day * 1e3) / 1e3;
  return first + seconds_of_hours(part(1, 0), hours) + 60 * part(2, 0) + part(3, 0);
}

std::vector<double> Clock::times(const datasets::Table& table) const {
  std::vector<double> all(table.rows());
  std::vector<double> parts(columns.size());
  for (std::size_t row = 0; row < all.size(); ++row) {
    for (std::size_t i = 0; i < parts.size(); ++i) parts[i] = table.columns[columns[i]].values[row];
    all[row] = time(parts);
  }
  return all;
}

std::vector<double> Clock::zones(const datasets::Table& table) const {
  std::vector<double> all;
  for (const std::size_t column : columns) {
    const std::vector<double>& own = table.columns[column].zones;
    if (!own.empty()) all.resize(table.rows());
    for (std::size_t row = 0; row < std::min(own.size(), all.size()); ++row) all[row] += own[row];
  }
  return all;
}

std::string Clock::describe(const datasets::Table& table) const {
  const datasets::Column& column = table.columns[columns[0]];
  const auto first = std::ranges::find_if(column.values, [](double x) { return !std::isnan(x); });
  if (start != Start::days || first == column.values.end()) return "";
  return fmt::format("{} is read as {}, so it starts at {}.", column.name,
                     std::ranges::find(day_counts, unit, &DayCount::in_1970)->name,
                     datasets::format_time(time({&*first, 1}), true));
}

double month_called(const std::string& label) {
  const auto stamp = datasets::parse_stamp(label + " 2000");
  return stamp && stamp->readings[0] > 0 ? datasets::month_number(stamp->readings[0]) % 12 + 1
                                         : datasets::no_value;
}

Cadence Cadence::of(const std::vector<std::vector<double>>& series, bool has_calendar) {
  Cadence cadence;
  std::vector<double> steps = steps_within(series, cadence);
  if (steps.empty()) return cadence;
  if (const double usual = steps[steps.size() / 2]; has_calendar) {
    // Every four weeks is not every month, and nor is every 30 days.
    const bool is_exact =
        std::ranges::all_of(steps, [&](double one) { return std::fmod(one, steps[0]) == 0; });
    const double months = usual / seconds_in_a_month;
    cadence.in_months =
        months > 0.9 && std::abs(months - std::round(months)) < 0.1 && (!is_exact || months > 11);
    if (usual < 1.1 * seconds_in_a_day) cadence.closed_days = closed_weekdays(series);
    if (cadence.in_months || cadence.closed_days != 0) steps = steps_within(series, cadence);
    if (steps.empty()) return cadence;
  }
  // Where most steps are gaps, the median is one too.
  const double median = steps[steps.size() / 2];
  const double shorter = steps[steps.size() / 4];
  const double common =
      shorter < 0.6 * median && share_of_multiples(steps, shorter) > 0.95 ? shorter : median;
  double step = common;
  bool has_other_rates = false;
  for (const double own : own_steps(series, cadence)) {
    if (own > common / 4) step = std::min(step, own);
    has_other_rates = has_other_rates || std::round(own / common) != 1;
  }
  if (has_calendar && !cadence.in_months && !has_other_rates)
    cadence.closures = Closures::of(series, step, cadence.closed_days);
  if (!cadence.closures.stretches.empty()) {
    cadence.closed_days = 0;
    steps = steps_within(series, cadence);
  }
  cadence.step = step;
  cadence.is_regular =
      !has_other_rates && share_of_multiples(steps, step) >= 0.8 && !changes_rate(series, cadence);
  return cadence;
}

double Cadence::distance(double from, double to) const {
  if (in_months) return (datasets::month_number(to) - datasets::month_number(from)) / step;
  const auto closed_before = [&](double time) {
    // The first Monday was the fifth day of 1970.
    const double weeks = std::floor((time / seconds_in_a_day - 4) / 7);
    return weeks * std::popcount(closed_days) +
           std::popcount(closed_days & ((1U << datasets::weekday_of(time)) - 1));
  };
  if (!closures.stretches.empty())
    return (to - from - (closures.before(to) - closures.before(from))) / step;
  const double closed = closed_days == 0 ? 0 : closed_before(to) - closed_before(from);
  return (to - from - closed * seconds_in_a_day) / step;
}

bool Cadence::is_same_step(double from, double to) const {
  return to <= from || (is_regular && to - from < seconds() / 2);
}

std::size_t Cadence::rows_apart(double from, double to) const {
  if (is_restart(from, to)) return longest_gap;
  return static_cast<std::size_t>(
      std::min(steps_apart(distance(from, to)), static_cast<double>(longest_gap)));
}

double Cadence::steps_apart(double distance) const {
  if (distance < 1.5) return 1;
  const double steps = std::round(distance);
  return steps > (is_regular ? 1 : 10) ? steps : 1;
}

double Cadence::least_distance(double from, double to) const {
  const bool is_closed = closed_days != 0 && (closed_days >> datasets::weekday_of(to) & 1U) != 0;
  return distance(from, is_closed ? std::floor(to / seconds_in_a_day) * seconds_in_a_day : to);
}

double Cadence::rows_in(double period) const {
  if (in_months) return period / seconds();
  const double monday = closures.stretches.empty() ? 4 * seconds_in_a_day : closures.origin;
  if (period > seconds_in_a_day)
    return distance(monday, monday + 7 * seconds_in_a_day) * period / (7 * seconds_in_a_day);
  std::vector<double> open_days;
  for (int day = 0; day < 7; ++day) {
    const double start = monday + day * seconds_in_a_day;
    if (const double rows = distance(start, start + seconds_in_a_day); rows > 0)
      open_days.push_back(rows);
  }
  return open_days.empty() ? 0 : base::median(open_days);
}

double Cadence::seconds() const { return in_months ? step * seconds_in_a_month : step; }

std::string Cadence::describe(bool has_calendar) const {
  if (!has_calendar) return fmt::format("{:.4g}", step);
  std::pair<double, const char*> unit{1, in_months ? "month" : "second"};
  for (const auto& larger :
       {std::pair{60.0, "minute"}, {3600.0, "hour"}, {seconds_in_a_day, "day"}}) {
    if (!in_months && step >= larger.first) unit = larger;
  }
  return fmt::format("{:.4g} {}{}", step / unit.first, unit.second, step == unit.first ? "" : "s");
}

}  // namespace kafbench::pipeline
