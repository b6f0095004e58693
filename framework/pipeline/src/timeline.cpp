#include <fmt/format.h>

#include <cmath>
#include <datasets/limits.hpp>
#include <map>
#include <numeric>
#include <pipeline/timeline.hpp>

namespace kafbench::pipeline {
namespace {

std::function<std::string(double)> writer_for(std::span<const double> times, bool has_calendar) {
  if (!has_calendar) return [](double time) { return fmt::to_string(time); };
  const bool with_time_of_day = std::ranges::any_of(
      times, [](double time) { return std::abs(std::fmod(time, datasets::seconds_in_a_day)) > 0; });
  return [=](double time) { return datasets::format_time(time, with_time_of_day); };
}

// The rows of each series in the file's order, but for those without a time or a series.
std::vector<Rows> split_into_series(std::span<const double> times, const datasets::Column* group) {
  std::vector<Rows> series;
  std::map<double, std::size_t> places;
  for (std::uint32_t row = 0; row < times.size(); ++row) {
    const double key = group != nullptr ? group->values[row] : 0;
    if (std::isnan(key) || std::isnan(times[row])) continue;
    const std::size_t place = places.try_emplace(key, series.size()).first->second;
    series.resize(places.size());
    series[place].push_back(row);
  }
  return series;
}

class Arranger {
 public:
  Arranger(const datasets::Table& table, Timeline& line)
      : table_(table),
        line_(line),
        ordering_(line.ordering),
        group_(ordering_.group ? &table.columns[*ordering_.group] : nullptr),
        times_(ordering_.clock ? ordering_.clock->times(table) : std::vector<double>(table.rows())),
        series_(split_into_series(times_, group_)),
        write_(writer_for(times_, line.has_calendar())) {}

  void run() {
    check_series();
    if (ordering_.clock) {
      for (const std::size_t column : ordering_.clock->columns) {
        if (!table_.columns[column].doubt.empty()) say("{}", table_.columns[column].doubt);
      }
      sort();
      settle_repeats();
      if (!ordering_.has_repeats) find_cadence();
    }
    place_rows();
    fill_table();
  }

 private:
  template <class... Values>
  void say(fmt::format_string<Values...> text, Values&&... values) {
    line_.remarks.push_back(fmt::format(text, std::forward<Values>(values)...));
  }

  [[nodiscard]] std::size_t rows() const {
    std::size_t count = 0;
    for (const Rows& own : series_) count += own.size();
    return count;
  }

  void check_series() {
    if (series_.empty()) throw datasets::DataError("no row has a time and a series");
    if (series_.size() > datasets::limits::labels)
      throw datasets::DataError(fmt::format("the group has {} series, and the limit is {}",
                                            series_.size(), datasets::limits::labels));
    if (rows() < times_.size())
      say("{} rows have no {}, and are left out.", times_.size() - rows(),
          group_ != nullptr ? "time or no series" : "time");
  }

  void sort() {
    const auto time = [&](std::size_t row) { return times_[row]; };
    bool was_sorted = true;
    bool was_reversed = true;
    for (Rows& own : series_) {
      const bool is_sorted = std::ranges::is_sorted(own, {}, time);
      const bool is_reversed = std::ranges::is_sorted(own, std::greater(), time);
      if (!is_sorted && is_reversed) std::ranges::reverse(own);
      if (!is_sorted) std::ranges::stable_sort(own, {}, time);
      was_sorted = was_sorted && is_sorted;
      was_reversed = was_reversed && is_reversed;
    }
    if (!was_sorted)
      say("The file has {}, so its rows are put in order, from the oldest.",
          was_reversed ? "the newest row first" : "times that are out of order");
  }

  void settle_repeats() {
    std::vector<Rows> unique = series_;
    std::optional<double> first;
    std::size_t count = 0;
    for (Rows& own : unique) {
      const auto time = [&](std::size_t row) { return times_[row]; };
      if (const auto twin = std::ranges::adjacent_find(own, {}, time); twin != own.end() && !first)
        first = times_[*twin];
      const auto rest = std::ranges::unique(own, {}, time);
      count += rest.size();
      own.erase(rest.begin(), rest.end());
    }
    if (!first) return;
    const std::string repeats =
        fmt::format("{} rows repeat the time of an earlier one, as at {}", count, write_(*first));
    ordering_.has_repeats = static_cast<double>(count) > most_repeats * static_cast<double>(rows());
    if (ordering_.has_repeats) {
      line_.repeats = repeats +
                      ". If the file holds several series, name the column that parts them in "
                      "group (--group).";
      return say("{} Until then no row has a past.", line_.repeats);
    }
    say("{}, and are left out. If they are another series, name its column in group (--group).",
        repeats);
    series_ = std::move(unique);
  }

  void find_cadence() {
    std::vector<std::vector<double>> times;
    for (const Rows& own : series_) {
      times.emplace_back();
      for (const std::size_t row : own) times.back().push_back(times_[row]);
    }
    Cadence& cadence = ordering_.cadence = Cadence::of(times, line_.has_calendar());
    const std::string step = cadence.describe(line_.has_calendar());
    if (!cadence.is_regular)
      say("The times are irregular, about {} apart, so a lag counts rows.{}", step,
          series_.size() > 1 ? " The series take turns by that count too, and not by the time."
                             : "");
    if (cadence.closed_days != 0)
      say("{} have no rows, and are not taken for gaps.",
          cadence.closed_days == 0b1100000 ? "Weekends" : "Some days of the week");

    std::size_t gaps = 0;
    double first = 0;
    double longest = 0;
    double empty_rows = 0;
    for (const std::vector<double>& own : times) {
      for (std::size_t i = 1; i < own.size(); ++i) {
        const std::size_t apart = cadence.rows_apart(own[i - 1], own[i]);
        if (apart > 1 && gaps++ == 0) first = own[i - 1];
        if (apart > 1) longest = std::max(longest, cadence.distance(own[i - 1], own[i]));
        empty_rows += static_cast<double>(apart - 1);
      }
    }
    if (gaps == 0) return;
    say("The step is {}, and the times have {} gap{}, from {} on. No lag spans one.", step, gaps,
        gaps == 1 ? "" : "s", write_(first));
    const std::size_t room = std::max<std::size_t>(4 * rows(), 1'000'000);
    if (empty_rows > static_cast<double>(room)) cadence.longest_gap = room / gaps;
    if (longest > static_cast<double>(cadence.longest_gap))
      line_.widest_span = cadence.longest_gap - 1;
  }

  // Each row's step within its series.
  [[nodiscard]] std::vector<std::size_t> steps_of(const Rows& own, double start) const {
    std::vector<std::size_t> steps(own.size());
    std::iota(steps.begin(), steps.end(), 0);
    if (!ordering_.clock || ordering_.has_repeats) return steps;
    const Cadence& cadence = ordering_.cadence;
    steps[0] = std::llround(std::clamp(cadence.distance(start, times_[own[0]]), 0.0, 1e12));
    for (std::size_t i = 1; i < own.size(); ++i)
      steps[i] = steps[i - 1] + cadence.rows_apart(times_[own[i - 1]], times_[own[i]]);
    return steps;
  }

  void place_rows() {
    line_.series = series_.size();
    double start = HUGE_VAL;
    for (const Rows& own : series_) start = std::min(start, times_[own[0]]);
    const std::size_t room = std::max<std::size_t>(20 * rows(), 10'000'000);
    for (std::size_t place = 0; place < series_.size(); ++place) {
      const std::vector<std::size_t> steps = steps_of(series_[place], start);
      const std::size_t end = (steps.back() + 1) * line_.series;
      if (end > std::min<std::size_t>(room, INT32_MAX))
        throw datasets::DataError(fmt::format(
            "the {} series seldom share a time, so side by side they would take over {} rows; "
            "leave out the time, or take one series at a time",
            series_.size(), room));
      line_.file_rows.resize(std::max(line_.file_rows.size(), end), Timeline::no_row);
      for (std::size_t i = 0; i < steps.size(); ++i)
        line_.file_rows[steps[i] * line_.series + place] = series_[place][i];
    }
  }

  void fill_table() {
    datasets::Table arranged = table_;
    if (ordering_.clock) {
      line_.time_column = arranged.columns.size();
      arranged.columns.push_back({.name = std::to_string(arranged.columns.size() + 1),
                                  .values = times_,
                                  .has_numbers = false,
                                  .is_unnamed = true});
    }
    datasets::check_shape(line_.file_rows.size(), arranged.columns.size(), "with its gaps filled");
    for (datasets::Column& column : arranged.columns) {
      if (column.values.empty()) continue;
      std::vector<double> values;
      values.reserve(line_.file_rows.size());
      for (const std::size_t row : line_.file_rows)
        values.push_back(row == Timeline::no_row ? datasets::no_value : column.values[row]);
      column.values = std::move(values);
    }
    line_.table = std::make_shared<const datasets::Table>(std::move(arranged));
  }

  const datasets::Table& table_;
  Timeline& line_;
  Ordering& ordering_;
  const datasets::Column* group_;
  std::vector<double> times_;  // by the file's row
  std::vector<Rows> series_;
  std::function<std::string(double)> write_;
};

}  // namespace

std::span<const double> Timeline::times() const {
  if (!time_column) return {};
  return table->columns[*time_column].values;
}

std::function<std::string(double)> Timeline::time_writer() const {
  return writer_for(times(), has_calendar());
}

Timeline arrange(datasets::SharedTable table, const std::vector<std::size_t>& time,
                 std::optional<std::size_t> group) {
  Timeline line{.ordering = {.group = group}, .table = table};
  if (time.empty() && !group) return line;
  if (!time.empty()) line.ordering.clock = Clock::of(*table, time);
  if (group) {
    const datasets::Column& column = table->columns[*group];
    if (column.spelling.kind == datasets::Content::prose)
      throw datasets::DataError(fmt::format("{} has over {} different texts, so it is no group",
                                            column.name, datasets::limits::labels));
    if (column.spelling.kind == datasets::Content::numbers && !column.fault.empty())
      throw datasets::DataError(column.fault);
  }
  Arranger(*table, line).run();
  return line;
}

double share_of_repeats(std::span<const double> times, const datasets::Column* group) {
  std::size_t repeats = 0;
  for (const Rows& rows : split_into_series(times, group)) {
    std::vector<double> own;
    for (const std::size_t row : rows) own.push_back(times[row]);
    std::ranges::sort(own);
    repeats += std::ranges::unique(own).size();
  }
  return static_cast<double>(repeats) / static_cast<double>(times.size());
}

}  // namespace kafbench::pipeline
