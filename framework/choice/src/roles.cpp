#include "roles.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <base/names.hpp>
#include <cmath>
#include <map>
#include <numeric>
#include <pipeline/columns.hpp>
#include <set>

namespace kafbench::choice {
namespace {

using datasets::Content;

class RoleFinder {
 public:
  RoleFinder(const datasets::Table& table, const std::string& subject, const Wishes& wishes)
      : table_(table), subject_(subject), wishes_(wishes) {}

  Roles find() && {
    for (const std::string& name : wishes_.targets) add_target(column(name));
    for (const std::string& name : wishes_.excluded) taken_.insert(column(name));
    for (const std::string& name : wishes_.group) roles_.group.push_back(column(name));
    for (const std::string& name : wishes_.time) roles_.time.push_back(column(name));
    for (const std::string& name : wishes_.known) roles_.known.push_back(column(name));
    for (const Target& target : roles_.targets) {
      if (std::ranges::count(roles_.known, target.column) > 0)
        throw datasets::DataError("--known names the target; --delay says how soon that is known");
      if (!taken_.insert(target.column).second)
        throw datasets::DataError("--exclude names the target; to keep its past out, use --lags 0");
      if (orders_rows(target.column))
        throw datasets::DataError("the target cannot be the time or the group too");
    }
    wishes_.shuffles ? shuffle() : find_order();
    find_others();
    return std::move(roles_);
  }

 private:
  [[nodiscard]] std::size_t column(const std::string& name) const {
    return table_.find(name, subject_);
  }

  void add_target(std::size_t index) {
    const datasets::Column& found = table_.columns[index];
    check_usable(found, false);
    if (std::ranges::count(roles_.targets, index, &Target::column) > 0)
      throw datasets::DataError(fmt::format("--target has {} twice", found.name));
    roles_.targets.push_back({.column = index, .is_complex = found.is_complex()});
  }

  [[nodiscard]] bool orders_rows(std::size_t index) const {
    return std::ranges::count(roles_.group, index) + std::ranges::count(roles_.time, index) > 0;
  }

  [[nodiscard]] std::optional<std::size_t> first_free(const auto& test) const {
    for (std::size_t i = 0; i < table_.columns.size(); ++i) {
      const datasets::Column& other = table_.columns[i];
      if (!taken_.contains(i) && !orders_rows(i) && !other.is_complex() && test(other)) return i;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<std::size_t> number_called(
      std::initializer_list<std::string_view> names) const {
    return first_free([&](const datasets::Column& other) {
      return other.has_numbers && other.fault.empty() && is_called(other, names);
    });
  }

  [[nodiscard]] double repeats(const std::vector<std::size_t>& group) const {
    return share_of_repeats(table_, Clock::of(table_, roles_.time).times(table_), group);
  }

  // Takes one more part of the time, if that tells more rows apart.
  bool refine_time(std::optional<std::size_t> part) {
    if (!part) return false;
    const double before = repeats(roles_.group);
    roles_.time.push_back(*part);
    try {
      if (repeats(roles_.group) < before) return true;
    } catch (const datasets::DataError&) {
      if (!table_.columns[*part].time_fault.empty()) throw;
    }
    roles_.time.pop_back();
    return false;
  }

  void refine_by_hours() {
    auto hours = first_free(
        [](const datasets::Column& other) { return other.spelling.kind == Content::times_of_day; });
    if (!hours) hours = number_called({"hour", "hr", "hh", "hours", "time", "hourofday", "he"});
    if (refine_time(hours) && refine_time(number_called({"minute", "min", "mm"})))
      refine_time(number_called({"second", "sec", "ss"}));
  }

  void shuffle() {
    if (!roles_.time.empty() || !roles_.group.empty())
      throw datasets::DataError(
          "--shuffle takes the rows as cases, so it has no --time or --group");
    roles_.order = RowOrder::shuffled;
  }

  void find_order() {
    if (roles_.time.empty()) find_time();
    if (!roles_.group.empty()) return;
    if (roles_.time.empty()) return guess_recordings();
    guess_group();
    const Clock clock = Clock::of(table_, roles_.time);
    if (roles_.group.empty() && !clock.has_calendar() && holds_recordings(clock.times(table_)))
      roles_.order = RowOrder::recordings;
  }

  // Without a time, only its name tells the number of a recording from a setting that seldom
  // changes.
  void guess_recordings() {
    const auto found = first_free([](const datasets::Column& other) {
      if (!is_called(other,
                     {"run", "runid", "trial", "experiment", "recording", "record", "episode"}) ||
          (other.spelling.kind != Content::labels && !other.fault.empty()) ||
          std::ranges::any_of(other.values, [](double x) { return std::isnan(x); }))
        return false;
      std::vector<double> blocks;
      std::unique_copy(other.values.begin(), other.values.end(), std::back_inserter(blocks));
      return blocks.size() > 1 && 25 * blocks.size() <= other.values.size() &&
             std::set(blocks.begin(), blocks.end()).size() == blocks.size();
    });
    if (!found || wishes_.lags == 0) return;
    roles_.group = {*found};
    roles_.reasons.push_back(fmt::format(
        "{} is taken to part several recordings, so no lag spans two; --exclude it to join them.",
        table_.columns[*found].name));
  }

  void find_time() {
    // A date that few rows have is some event's, and one that hardly changes may be the export's.
    const auto dates_with = [&](std::size_t different) {
      return first_free([&](const datasets::Column& other) {
        if (other.spelling.kind != Content::dates) return false;
        std::set<double> seen;
        std::size_t blanks = 0;
        for (const double time : other.values) {
          blanks += std::isnan(time) ? 1 : 0;
          if (!std::isnan(time) && seen.size() < different) seen.insert(time);
        }
        return seen.size() == different && 10 * blanks < other.values.size();
      });
    };
    auto first = dates_with(5);
    if (!first) {
      first = first_free([&](const datasets::Column& other) {
        const bool may_repeat = !is_called(other, {"time", "epoch"}) || !roles_.group.empty();
        return other.fault.empty() && names_a_time(other) &&
               (may_repeat || runs_one_way(other) || holds_recordings(other.values));
      });
    }
    const bool is_only_a_day = !first;
    if (is_only_a_day) first = dates_with(1);
    if (!first) return find_time_in_parts();
    roles_.time = {*first};
    if (Clock::of(table_, roles_.time).has_calendar()) refine_by_hours();
    if (is_only_a_day && roles_.time.size() == 1) roles_.time.clear();
  }

  // A year may as well be when a house was built, so it must part the rows.
  void find_time_in_parts() {
    const auto year = number_called({"year"});
    if (!year) return;
    roles_.time = {*year};
    const bool has_calendar = Clock::of(table_, roles_.time).has_calendar();
    const auto month = first_free([](const datasets::Column& other) {
      return is_called(other, {"month", "quarter", "qtr"});
    });
    if (has_calendar && refine_time(month) && refine_time(number_called({"day"})))
      refine_by_hours();
    if (!has_calendar || (repeats(roles_.group) > most_repeats && !parting_column()))
      roles_.time.clear();
  }

  // The first column whose values part the rows of each time, with enough rows for each value.
  [[nodiscard]] std::optional<std::size_t> parting_column() const {
    const std::vector<double> times = Clock::of(table_, roles_.time).times(table_);
    return first_free([&](const datasets::Column& other) {
      if (other.spelling.kind != Content::labels && !other.fault.empty()) return false;
      std::set<double> values;
      for (const double value : other.values) {
        if (value - std::floor(value) > 0 || 10 * values.size() > times.size()) return false;
        if (!std::isnan(value)) values.insert(value);
      }
      return values.size() > 1 &&
             share_of_repeats(table_, times,
                              {static_cast<std::size_t>(&other - table_.columns.data())}) < 0.01;
    });
  }

  void guess_group() {
    if (repeats({}) <= most_repeats) return;
    const auto parting = parting_column();
    if (!parting) return;
    roles_.group = {*parting};
    roles_.reasons.push_back(fmt::format(
        "The times in {} repeat, as at {}, so the file holds several series. They are kept apart "
        "by {}; --group names another column.",
        table_.columns[roles_.time[0]].name, first_repeat(), table_.columns[*parting].name));
  }

  [[nodiscard]] std::string first_repeat() const {
    const Clock clock = Clock::of(table_, roles_.time);
    std::set<double> seen;
    for (const double time : clock.times(table_)) {
      if (std::isnan(time) || seen.insert(time).second) continue;
      return clock.has_calendar()
                 ? datasets::format_time(time, std::fmod(time, datasets::seconds_in_a_day) != 0)
                 : fmt::to_string(time);
    }
    return "";
  }

  [[nodiscard]] bool can_be_held(const datasets::Column& other) const {
    Rows rows(other.values.size());
    std::iota(rows.begin(), rows.end(), 0);
    return other.has_numbers && !wishes_.shuffles && wishes_.lags != 0 &&
           is_slow(other, rows, !roles_.time.empty());
  }

  void find_others() {
    if (!wishes_.inputs.empty() || wishes_.chooses_lags || wishes_.lags.value_or(0) > 0) return;
    // The hour or the month is a fair input, and a count of days is not.
    for (const std::size_t part : roles_.time) {
      if (part == roles_.time[0] || is_called(table_.columns[part], {"day"})) taken_.insert(part);
    }
    std::map<std::string, std::vector<std::string>> left_out;
    for (std::size_t i = 0; i < table_.columns.size(); ++i) {
      const datasets::Column& other = table_.columns[i];
      if (taken_.contains(i) || (other.is_unnamed && other.values.empty())) continue;
      std::string objection = objection_to(other, table_.columns[roles_.targets[0].column]);
      // Cells that cannot be read have no values, and must not pass for empty ones.
      if (objection == mostly_empty && other.has_numbers) check_usable(other, true);
      if (objection == mostly_empty && can_be_held(other)) objection.clear();
      if (objection.empty() && std::ranges::count(roles_.group, i) == 0) {
        roles_.others.push_back(i);
      } else if (!orders_rows(i)) {
        left_out[objection].push_back(other.is_unnamed ? "the unnamed column " + other.name
                                                       : other.name);
      }
    }
    for (const auto& [objection, names] : left_out)
      roles_.reasons.push_back(
          fmt::format("Columns that {} are not used: {}.", objection, fmt::join(names, ", ")));
  }

  const datasets::Table& table_;
  const std::string& subject_;
  const Wishes& wishes_;
  Roles roles_;
  std::set<std::size_t> taken_;
};

}  // namespace

void check_usable(const datasets::Column& column, bool may_be_excluded) {
  if (column.fault.empty()) return;
  const bool is_stray = column.has_numbers && column.fault.ends_with("not a finite number");
  if (!is_stray) throw datasets::DataError(column.fault);
  throw datasets::DataError(
      fmt::format("{}; if that stands for a missing value, name it with --missing{}", column.fault,
                  may_be_excluded ? ", or leave the column out with --exclude" : ""));
}

bool is_slow(const datasets::Column& column, std::span<const std::uint32_t> rows, bool has_time) {
  constexpr std::size_t fewest_values = 10;
  std::size_t values = 0;
  std::size_t longest = 0;
  std::size_t blanks = 0;
  for (const std::size_t row : rows) {
    blanks = std::isnan(column.values[row]) ? blanks + 1 : 0;
    values += blanks == 0 ? 1 : 0;
    longest = std::max(longest, blanks);
  }
  if (values < fewest_values || 4 * values > 3 * rows.size()) return false;
  return has_time ? 10 * longest <= rows.size() : longest * values <= rows.size();
}

std::vector<std::size_t> find_group(const datasets::Table& table, const std::string& subject,
                                    const Wishes& wishes) {
  return find_roles(table, subject, wishes).group;
}

Roles find_roles(const datasets::Table& table, const std::string& subject, const Wishes& wishes) {
  return RoleFinder(table, subject, wishes).find();
}

}  // namespace kafbench::choice
