// Dates and times of day as people write them. A time is a count of seconds from 1970.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace kafbench::datasets {

inline constexpr double seconds_in_a_day = 86400;

/// What the parts of 01.02.03 mean. Saved models keep these numbers.
enum class DateOrder { day_first, month_first, year_first, time_of_day };
inline constexpr std::array date_order_names{"day-first", "month-first", "year-first"};

/// One cell cannot say whether 01/02/2024 is in January, so it is read in every way, and its column
/// decides.
struct Stamp {
  /// On the writer's own clock, for each DateOrder. NaN where it cannot be meant so. A date with a
  /// month's name, or that starts with a year of four digits, is the same in the first three.
  std::array<double, 4> readings;
  std::optional<double> zone;  ///< seconds ahead of UTC, if it says
};

/// Empty if the text is no date and no time of day, or has any word that is not understood.
/// docs/data.md lists the forms.
std::optional<Stamp> parse_stamp(std::string_view text);

/// The first mark between the parts of a date, such as "/". It tells one writer from another.
std::string mark_in_date(std::string_view text);

/// The start of a day. NaN if the calendar has none such.
double start_of_day(double year, double month, double day);
/// Months from the year 0.
int month_number(double time);
/// From 0 for Monday.
unsigned weekday_of(double time);

/// As in ISO 8601, with a space before the time of day, and with a fraction only if it has one.
std::string format_time(double time, bool with_time_of_day);

}  // namespace kafbench::datasets
