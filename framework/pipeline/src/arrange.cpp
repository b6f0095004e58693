// Puts a file's rows in the order of their times and series.
#include <fmt/format.h>

#include <base/random.hpp>
#include <cmath>
#include <datasets/limits.hpp>
#include <map>
#include <numeric>
#include <pipeline/timeline.hpp>
#include <set>
#include <utility>

namespace kafbench::pipeline {
namespace {

// The rows of each series in the file's order, but for those without a time or a series.
std::vector<Rows> split_into_series(const datasets::Table& table, std::span<const double> times,
                                    const std::vector<std::size_t>& group) {
  std::vector<Rows> series;
  std::map<std::vector<double>, std::size_t> places;
  std::vector<double> key(group.size());
  for (std::uint32_t row = 0; row < times.size(); ++row) {
    for (std::size_t i = 0; i < key.size(); ++i) key[i] = table.columns[group[i]].values[row];
    if (std::isnan(std::accumulate(key.begin(), key.end(), times[row]))) continue;
    const std::size_t place = places.try_emplace(key, series.size()).first->second;
    series.resize(places.size());
    series[place].push_back(row);
  }
  return series;
}

class Arranger {
 public:
  Arranger(const datasets::Table& table, Timeline& line, RowOrder order)
      : order_(order),
        table_(table),
        line_(line),
        ordering_(line.ordering),

        times_(ordering_.clock ? ordering_.clock->times(table) : std::vector<double>(table.rows())),
        series_(split_into_series(table, times_, ordering_.group)),
        write_(time_writer_for(times_, line.has_calendar())) {}

  void run() {
    check_series();
    if (ordering_.clock) {
      for (const std::size_t column : ordering_.clock->columns) {
        if (!table_.columns[column].doubt.empty()) say("{}", table_.columns[column].doubt);
      }
      if (const std::string reading = ordering_.clock->describe(table_); !reading.empty())
        say("{}", reading);
      if (order_ == RowOrder::by_time) sort();
      settle_repeats();
      choose_zone();
      if (!ordering_.has_repeats) find_cadence();
    }
    if (order_ == RowOrder::shuffled) {
      base::Random(0).shuffle(std::span(series_[0]));
      ordering_.has_repeats = true;
      line_.repeats = "the rows are shuffled.";
    }
    sort_series();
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
          ordering_.group.empty() ? "time" : "time or no series");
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
    if (!was_sorted && !was_reversed && !line_.has_calendar())
      say("But {} holds plain numbers. If they stand for dates, as 1.2000 may for January 2000, "
          "that "
          "order is wrong: write them as 2000-01, or leave the time out to keep the file's order.",
          table_.columns[ordering_.clock->columns[0]].name);
  }

  struct Dropped {
    std::size_t rows = 0;
    std::size_t copies = 0;  // of the row before, in every column
    double first = 0;        // its time
  };

  // Takes out each row that is too near the last one that stays.
  [[nodiscard]] Dropped thin_out(std::vector<Rows>& series, const auto& is_too_near) const {
    Dropped dropped;
    for (Rows& own : series) {
      Rows kept;
      for (const std::uint32_t row : own) {
        if (kept.empty() || !is_too_near(times_[kept.back()], times_[row])) {
          kept.push_back(row);
          continue;
        }
        if (dropped.rows++ == 0) dropped.first = times_[row];
        dropped.copies += is_copy(row, kept.back()) ? 1 : 0;
      }
      own = std::move(kept);
    }
    return dropped;
  }

  [[nodiscard]] bool is_copy(std::size_t row, std::size_t other) const {
    return std::ranges::none_of(table_.columns, [&](const datasets::Column& column) {
      if (column.values.empty()) return false;
      const std::complex<double> a = column.at(row);
      const std::complex<double> b = column.at(other);
      return a != b && !(std::isnan(a.real()) && std::isnan(b.real()));
    });
  }

  void settle_repeats() {
    std::vector<Rows> unique = series_;
    const Dropped dropped = thin_out(unique, std::equal_to());
    if (dropped.rows == 0) return;
    const std::string repeats = fmt::format("{} rows repeat the time of an earlier one, as at {}",
                                            dropped.rows, write_(dropped.first));
    ordering_.has_repeats = static_cast<double>(dropped.rows - dropped.copies) >
                            most_repeats * static_cast<double>(rows() - dropped.copies);
    if (ordering_.has_repeats && !ordering_.group.empty())
      throw datasets::DataError(fmt::format(
          "within the series of the group, {}; the group needs a further column, as in store,item",
          repeats));
    if (ordering_.has_repeats) {
      line_.repeats = repeats +
                      ". If the file holds several series, name the column that parts them in "
                      "group (--group).";
      return say("{} Until then no row has a past.", line_.repeats);
    }
    say("{}, and are left out. {}", repeats,
        dropped.copies == dropped.rows
            ? "They are copies."
            : "If they are another series, name its column in group (--group).");
    series_ = std::move(unique);
  }

  [[nodiscard]] Cadence cadence_of(const std::vector<double>& all) const {
    std::vector<std::vector<double>> times;
    for (const Rows& own : series_) {
      times.emplace_back();
      for (const std::size_t row : own) times.back().push_back(all[row]);
    }
    return Cadence::of(times, line_.has_calendar());
  }

  // Whether the local clocks put the rows in the same order as UTC does.
  [[nodiscard]] bool keeps_order(const std::vector<double>& local) const {
    std::set<std::pair<double, double>> pairs;
    for (const Rows& own : series_) {
      for (const std::size_t row : own) pairs.emplace(times_[row], local[row]);
    }
    return std::ranges::adjacent_find(pairs, [](const auto& a, const auto& b) {
             return a.first == b.first || a.second >= b.second;
           }) == pairs.end();
  }

  void choose_zone() {
    local_ = ordering_.clock->zones(table_);
    if (local_.empty() || !line_.has_calendar()) return local_.clear();
    std::ranges::transform(local_, times_, local_.begin(), std::plus());
    ordering_.clock->zone = Clock::Zone::calendar;
    if (ordering_.has_repeats || !keeps_order(local_)) return;
    const Cadence cadence = cadence_of(local_);
    if (!cadence.in_months && cadence.closed_days == 0 && cadence.closures.stretches.empty())
      return;
    ordering_.clock->zone = Clock::Zone::whole;
    times_ = std::exchange(local_, {});
    write_ = time_writer_for(times_, true);
  }

  void find_cadence() {
    ordering_.cadence = cadence_of(times_);
    ordering_.cadence.restarts = order_ == RowOrder::recordings;
    const Cadence& cadence = ordering_.cadence;
    const std::string step = cadence.describe(line_.has_calendar());
    if (const Dropped extra = thin_out(
            series_, [&](double from, double to) { return !cadence.can_follow(from, to); });
        extra.rows > 0)
      say("The step is {}, and {} rows that fall within the step of another are left out, as at "
          "{}.",
          step, extra.rows, write_(extra.first));
    if (!cadence.is_regular)
      say("The times are irregular, about {} apart, so a lag counts rows.", step);
    if (cadence.closed_days != 0)
      say("{} have no rows, and are not taken for gaps.",
          cadence.closed_days == 0b1100000 ? "Weekends" : "Some days of the week");
    if (!cadence.closures.stretches.empty())
      say("The hours in which there are never any rows are not taken for gaps, so a day has {:.0f} "
          "rows.",
          cadence.rows_in(datasets::seconds_in_a_day));
    measure_gaps();
  }

  void measure_gaps() {
    Cadence& cadence = ordering_.cadence;
    std::size_t gaps = 0;
    std::size_t restarts = 0;
    double empty_rows = 0;
    double longest = 0;
    std::array<double, 2> ends{};
    for (const Rows& own : series_) {
      for (std::size_t i = 1; i < own.size(); ++i) {
        const std::array pair{times_[own[i - 1]], times_[own[i]]};
        const std::size_t apart = cadence.rows_apart(pair[0], pair[1]);
        if (apart == 1) continue;
        ++(cadence.is_restart(pair[0], pair[1]) ? restarts : gaps);
        empty_rows += static_cast<double>(apart - 1);
        if (const double distance = cadence.distance(pair[0], pair[1]); distance > longest)
          std::tie(longest, ends) = std::pair(distance, pair);
      }
    }
    if (restarts > 0)
      say("The time starts again, so the file holds {} recordings, and no lag spans two of them.",
          restarts + 1);
    if (gaps > 0)
      say("The step is {}, and the times have {} from {} to {}. No lag spans one.",
          cadence.describe(line_.has_calendar()),
          gaps == 1 ? "a gap," : fmt::format("{} gaps, the longest", gaps), write_(ends[0]),
          write_(ends[1]));
    const std::size_t room = std::max<std::size_t>(4 * rows(), 1'000'000);
    if (empty_rows > static_cast<double>(room)) cadence.longest_gap = room / (gaps + restarts);
    if (restarts > 0 || longest > static_cast<double>(cadence.longest_gap))
      line_.widest_span = cadence.longest_gap - 1;
  }

  // The order of a file's rows within one time must not matter, so the series go by their names.
  void sort_series() {
    std::multimap<std::string, Rows> by_name;
    for (Rows& own : series_) {
      std::string name;
      for (const std::size_t key : ordering_.group)
        name +=
            series_name(table_.columns[key].values[own[0]], table_.columns[key].spelling.labels);
      by_name.emplace(std::move(name), std::move(own));
    }
    std::ranges::transform(by_name, series_.begin(),
                           [](auto& named) { return std::move(named.second); });
  }

  // Each row's step within its series.
  [[nodiscard]] std::vector<std::size_t> steps_of(const Rows& own) const {
    std::vector<std::size_t> steps(own.size());
    std::iota(steps.begin(), steps.end(), 0);
    if (!ordering_.has_steps()) return steps;
    for (std::size_t i = 1; i < own.size(); ++i)
      steps[i] = steps[i - 1] + ordering_.cadence.rows_apart(times_[own[i - 1]], times_[own[i]]);
    return steps;
  }

  void place_rows() {
    line_.series = series_.size();
    const std::size_t room = std::max<std::size_t>(20 * rows(), 10'000'000);
    for (std::size_t place = 0; place < series_.size(); ++place) {
      const std::vector<std::size_t> steps = steps_of(series_[place]);
      const std::size_t end = (steps.back() + 1) * line_.series;
      if (end > std::min<std::size_t>(room, INT32_MAX))
        throw datasets::DataError(fmt::format(
            "the {} series differ so much in length that side by side they would take over {} "
            "rows; leave out the longest, or take one series at a time",
            series_.size(), room));
      line_.file_rows.resize(std::max(line_.file_rows.size(), end), Timeline::no_row);
      for (std::size_t i = 0; i < steps.size(); ++i)
        line_.file_rows[steps[i] * line_.series + place] = series_[place][i];
    }
    if (ordering_.group.empty()) return;
    line_.order = line_.rows_in_order();
    std::ranges::sort(line_.order, {}, [&](std::size_t row) {
      const std::size_t in_file = line_.file_rows[row];
      return std::pair(times_[in_file], ordering_.clock ? row % line_.series : in_file);
    });
  }

  // A reader numbers labels as it meets them, and each becomes an input in that order. They are
  // numbered again by time, so that the order of the file's rows changes no result.
  static void renumber_labels(datasets::Column& column, const Rows& order) {
    std::vector<std::string>& labels = column.spelling.labels;
    std::vector<std::pair<std::size_t, std::string>> firsts;
    for (const std::string& label : labels) firsts.emplace_back(SIZE_MAX, label);
    for (std::size_t n = order.size(); n-- > 0;) {
      if (const double value = column.values[order[n]]; !std::isnan(value))
        firsts[static_cast<std::size_t>(value)].first = n;
    }
    std::vector<std::size_t> olds(labels.size());
    std::iota(olds.begin(), olds.end(), 0);
    std::ranges::sort(
        olds, {}, [&](std::size_t old) -> const auto& { return firsts[old]; });
    std::vector<double> numbers(labels.size());
    for (std::size_t i = 0; i < olds.size(); ++i) {
      numbers[olds[i]] = static_cast<double>(i);
      labels[i] = firsts[olds[i]].second;
    }
    for (double& value : column.values) {
      if (!std::isnan(value)) value = numbers[static_cast<std::size_t>(value)];
    }
  }

  [[nodiscard]] std::vector<double> in_place(const std::vector<double>& values,
                                             double filler) const {
    std::vector<double> placed;
    placed.reserve(line_.file_rows.size());
    for (const std::size_t row : line_.file_rows)
      placed.push_back(row < values.size() ? values[row] : filler);
    return placed;
  }

  void fill_table() {
    datasets::Table arranged = table_;
    const auto add_times = [&](const std::vector<double>& times) {
      arranged.columns.push_back({.name = std::to_string(arranged.columns.size() + 1),
                                  .values = times,
                                  .has_numbers = false,
                                  .is_unnamed = true});
      return arranged.columns.size() - 1;
    };
    if (ordering_.clock) line_.time_column = add_times(times_);
    if (!local_.empty()) line_.local_column = add_times(local_);
    const Rows order = line_.rows_in_order();
    datasets::check_shape(line_.file_rows.size(), arranged.columns.size(), "with its gaps filled");
    for (datasets::Column& column : arranged.columns) {
      if (column.values.empty()) continue;
      column.values = in_place(column.values, datasets::no_value);
      if (column.is_complex()) column.imaginary = in_place(column.imaginary, datasets::no_value);
      if (!column.zones.empty()) column.zones = in_place(column.zones, 0);
      const std::size_t index = &column - arranged.columns.data();
      if (ordering_.clock && column.is_category() &&
          std::ranges::count(ordering_.clock->columns, index) == 0)
        renumber_labels(column, order);
    }
    line_.table = std::make_shared<const datasets::Table>(std::move(arranged));
  }

  RowOrder order_;
  const datasets::Table& table_;
  Timeline& line_;
  Ordering& ordering_;
  std::vector<double> times_;  // by the file's row
  std::vector<double> local_;  // the same, if Clock::Zone::calendar
  std::vector<Rows> series_;
  std::function<std::string(double)> write_;
};

}  // namespace

Timeline arrange(const datasets::SharedTable& table, const std::vector<std::size_t>& time,
                 const std::vector<std::size_t>& group, RowOrder order) {
  Timeline line{.ordering = {.group = group}, .table = table};
  if (time.empty() && group.empty() && order != RowOrder::shuffled) return line;
  for (const auto* columns : {&time, &group}) {
    for (const std::size_t index : *columns) {
      if (table->columns[index].is_complex())
        throw datasets::DataError(fmt::format("{} is complex, so it is no {}",
                                              table->columns[index].name,
                                              columns == &time ? "time" : "group"));
    }
  }
  if (!time.empty()) line.ordering.clock = Clock::of(*table, time);
  for (const std::size_t key : group) {
    const datasets::Column& column = table->columns[key];
    if (column.spelling.kind == datasets::Content::prose)
      throw datasets::DataError(fmt::format("{} has over {} different texts, so it is no group",
                                            column.name, datasets::limits::labels));
    if (column.spelling.kind == datasets::Content::numbers && !column.fault.empty())
      throw datasets::DataError(column.fault);
  }
  if (order == RowOrder::recordings && line.has_calendar())
    throw datasets::DataError(
        "restarts is for times within a recording; series with dates need a group");
  Arranger(*table, line, order).run();
  return line;
}

bool holds_recordings(std::span<const double> times) {
  constexpr std::size_t fewest_rows = 25;
  std::vector<double> starts;
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  double step = HUGE_VAL;
  double last = datasets::no_value;
  std::size_t rises = 0;
  for (const double time : times) {
    if (std::isnan(time)) continue;
    if (!(time >= last)) starts.push_back(time);
    if (time > last) step = std::min(step, time - last);
    rises += time > last ? 1 : 0;
    low = std::min(low, time);
    high = std::max(high, time);
    last = time;
  }
  // A time of day comes round too, and the series goes on through it.
  constexpr std::array day_lengths{
      24.0, 48.0, 96.0, 144.0, 288.0, 1440.0, datasets::seconds_in_a_day};
  const bool is_a_day = std::ranges::any_of(
      day_lengths, [&](double day) { return std::abs(high - low + step - day) < step / 2; });
  return starts.size() > 1 && rises >= fewest_rows * starts.size() &&
         4 * rises > 3 * times.size() && !is_a_day &&
         std::ranges::max(starts) < low + (high - low) / 4;
}

double share_of_repeats(const datasets::Table& table, std::span<const double> times,
                        const std::vector<std::size_t>& group) {
  std::size_t repeats = 0;
  for (const Rows& rows : split_into_series(table, times, group)) {
    std::vector<double> own;
    for (const std::size_t row : rows) own.push_back(times[row]);
    std::ranges::sort(own);
    repeats += own.end() - std::unique(own.begin(), own.end());
  }
  return static_cast<double>(repeats) / static_cast<double>(times.size());
}

}  // namespace kafbench::pipeline
