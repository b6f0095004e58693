// A table in the order of time.
//
// A lag counts rows, so it means something only if each row is one step after the one before. So
// the rows are sorted, and an empty row is put in for every step that the file lacks. A sample that
// would reach into one is then incomplete, just as if the file had left its cells blank.
//
// The series of a group take turns in the table, each from its own first row. They may start at
// different times and run at different rates, so only Timeline::order says which row came first.
#pragma once

#include <datasets/source.hpp>
#include <pipeline/clock.hpp>
#include <pipeline/layout.hpp>

namespace kafbench::pipeline {

/// What puts a row in its place.
struct Ordering {
  std::optional<Clock> clock;
  std::vector<std::size_t> group;  ///< the columns that tell several series apart
  Cadence cadence;
  /// Many rows share their time, and no group parts them. They are only sorted, and have no past.
  bool has_repeats = false;

  [[nodiscard]] bool has_calendar() const { return clock && clock->has_calendar(); }
  /// Whether a row's time says how many steps it is after the one before.
  [[nodiscard]] bool has_steps() const { return clock && !has_repeats; }
};

struct Timeline {
  static constexpr std::uint32_t no_row = UINT32_MAX;

  Ordering ordering;
  datasets::SharedTable table;
  std::size_t series = 1;
  std::optional<std::size_t> time_column;   ///< which it has added after the file's own
  std::optional<std::size_t> local_column;  ///< the same, by the local clock; see Clock::Zone
  /// The file's row in each row of the table, or no_row. Empty if they are the same.
  Rows file_rows;
  /// In a group, the table's rows that the file has, in the order of time and then of
  /// series_name(). Without a time, that is the file's order.
  Rows order;
  std::size_t widest_span = SIZE_MAX;  ///< that a sample can have; see Cadence::longest_gap
  std::string repeats;                 ///< if Ordering::has_repeats, a sentence that names some
  std::vector<std::string> remarks;
  std::size_t test_start = 0;  ///< as in Layout. From there on, the rows are the test file's.

  /// For a table of so many rows that was cut from a file, from this row of that on.
  void count_rows_from(std::size_t first, std::size_t rows);
  [[nodiscard]] std::size_t file_row(std::size_t row) const {
    return file_rows.empty() ? row : file_rows[row];
  }
  /// The rows that the file has, from the first to the last.
  [[nodiscard]] Rows rows_in_order() const;
  [[nodiscard]] bool has_calendar() const { return ordering.has_calendar(); }
  /// Whether a column is one that it has added.
  [[nodiscard]] bool has_added(std::size_t column) const {
    return column == time_column || column == local_column;
  }
  /// The column of local times, if they are dates.
  [[nodiscard]] std::optional<std::size_t> calendar() const {
    if (local_column) return local_column;
    return has_calendar() ? time_column : std::nullopt;
  }
  /// Empty unless it has local times, and regular steps of a second to an hour.
  [[nodiscard]] std::optional<LocalLags> local_lags() const;
  /// For each row of the table. Empty without a clock.
  [[nodiscard]] std::span<const double> times() const;
  /// Writes one of those, with a time of day if any has one.
  [[nodiscard]] std::function<std::string(double)> time_writer() const;
  /// The values of a row in the columns of the group, such as "kiosk".
  [[nodiscard]] std::string series_of(std::size_t row) const;
  /// Such as "row 769 (kiosk, 2023-06-02 01:00:00)". It counts the file's rows of data from 0.
  [[nodiscard]] std::string name_of(std::size_t row) const;
};

/// One column's part of the text by which series are ordered. `labels` are those of that column.
std::string series_name(double key, const std::vector<std::string>& labels);

enum class RowOrder {
  by_time,     ///< or without one, as the file has them
  recordings,  ///< as the file has them; see Cadence::restarts
  shuffled,    ///< always in the same way. It takes no time and no group.
};

/// Without a time or a group, the table stays as it is, unless it is shuffled. Throws DataError.
Timeline arrange(const datasets::SharedTable& table, const std::vector<std::size_t>& time,
                 const std::vector<std::size_t>& group, RowOrder order = RowOrder::by_time);

/// Whether these times, of no calendar, start again and again, as in recordings one below the
/// other.
bool holds_recordings(std::span<const double> times);

/// The share of the rows whose time an earlier row of their series has too.
double share_of_repeats(const datasets::Table& table, std::span<const double> times,
                        const std::vector<std::size_t>& group);
/// Beyond this, they are not slips of a logger, but several series.
inline constexpr double most_repeats = 0.3;

/// Writes any of these times, with the time of day if some of them has one.
std::function<std::string(double)> time_writer_for(std::span<const double> times,
                                                   bool has_calendar);

}  // namespace kafbench::pipeline
