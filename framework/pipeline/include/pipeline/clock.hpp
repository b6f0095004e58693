// When a row is, and how many steps lie between two rows.
#pragma once

#include <datasets/table.hpp>
#include <pipeline/closures.hpp>
#include <span>

namespace kafbench::pipeline {

/// How some columns give the time of a row.
struct Clock {
  /// What the first column is. Saved models of format 2 keep these numbers, and the next.
  enum class Start {
    number,  ///< in no known unit
    dates,
    unix_time,  ///< `unit` of them make a second
    digits,     ///< such as 20240131; times `unit`, it has all 14 down to the seconds
    year,       ///< the further columns are the month, day, hour, minute and second
    days,       ///< as MATLAB, Excel or astronomers count them; `unit` is their number for 1970
  };
  /// How the column after a date writes half past six. The next has minutes, and then seconds.
  enum class Hours {
    seconds,  ///< from 6:30
    decimal,  ///< 6.5
    dotted,   ///< 6.30
    packed,   ///< 630
  };

  /// What the zones of its times are for. People live by their own clock, so a weekend is local.
  enum class Zone {
    none,
    calendar,  ///< rows are ordered in UTC, and only their calendar terms are local
    whole,     ///< a series that opens and closes by the local clock is counted in that
  };

  std::vector<std::size_t> columns;
  Start start = Start::number;
  double unit = 1;
  Hours hours = Hours::seconds;
  /// After a year: the month for each value of the second column, if that is no month itself.
  std::vector<double> months;
  Zone zone = Zone::none;

  /// Works out the rest from their values. Throws DataError if they are no times.
  static Clock of(const datasets::Table& table, std::vector<std::size_t> columns);

  /// If so, a time is in seconds from 1970.
  [[nodiscard]] bool has_calendar() const { return start != Start::number; }
  /// From the values of its columns. NaN if one is missing, or they make no date.
  [[nodiscard]] double time(std::span<const double> parts) const;
  /// The same for every row, in UTC.
  [[nodiscard]] std::vector<double> times(const datasets::Table& table) const;
  /// How far each row's own clock is ahead of that. Empty if none is.
  [[nodiscard]] std::vector<double> zones(const datasets::Table& table) const;
  /// A sentence on how plain numbers in the first column are taken for dates, if they are.
  [[nodiscard]] std::string describe(const datasets::Table& table) const;
};

/// From 1, for such as "Mar" and "Q2". NaN for other text.
double month_called(const std::string& label);

/// The rhythm of a series.
struct Cadence {
  double step = 1;  ///< in months, or else in the clock's unit
  bool in_months = false;
  /// If not, each row follows the one before, unless they are over ten usual steps apart.
  bool is_regular = true;
  unsigned closed_days = 0;  ///< a bit for each weekday that does not count, from Monday
  /// A longer gap is cut to so many steps, which saves memory and changes no shorter lag.
  std::size_t longest_gap = 2000;
  Closures closures;  ///< if any, they take in the closed days too
  /// A time that falls back starts another recording, which no lag reaches into.
  bool restarts = false;

  /// So many equal steps of a series are a rate of its own, rather than gaps.
  static constexpr std::size_t steps_of_a_rate = 8;

  /// From the sorted times of each series.
  static Cadence of(const std::vector<std::vector<double>>& series, bool has_calendar);

  /// How far apart two times are, in steps, and however far that is.
  [[nodiscard]] double distance(double from, double to) const;
  /// Whether the second is too soon after the first to have a row of its own.
  [[nodiscard]] bool is_same_step(double from, double to) const;
  [[nodiscard]] bool is_restart(double from, double to) const {
    return restarts && to < from - step / 2;
  }
  /// Whether the second can be the next row after the first.
  [[nodiscard]] bool can_follow(double from, double to) const {
    return !is_same_step(from, to) || is_restart(from, to);
  }
  /// How many rows after the first the second belongs: 1, unless there is a gap.
  [[nodiscard]] std::size_t rows_apart(double from, double to) const;
  /// The same without cutting a long gap, for the distance between them.
  [[nodiscard]] double steps_apart(double distance) const;
  /// The least distance to that time or to any later one. It is less than distance() only on a
  /// closed day, whose hours come again when the next open one starts.
  [[nodiscard]] double least_distance(double from, double to) const;
  /// The rows that a day, a week or a year has when none is missing.
  [[nodiscard]] double rows_in(double period) const;
  /// The seconds in a step, on average.
  [[nodiscard]] double seconds() const;
  /// Such as "15 minutes".
  [[nodiscard]] std::string describe(bool has_calendar) const;
};

}  // namespace kafbench::pipeline
