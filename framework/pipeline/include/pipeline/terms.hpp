// Inputs as a suite writes them: rain, rain[n-1], load[t-48], level[n-1] - level[n-2], kind = tank,
// last(lab), age(lab), sin(day/2), cos(year), weekend(), day(), day() = 15 and month_end().
#pragma once

#include <pipeline/layout.hpp>

namespace kafbench::pipeline {

/// A cycle of the calendar.
struct Cycle {
  std::string_view name;
  double seconds;
};
inline constexpr std::array cycles{Cycle{"day", datasets::seconds_in_a_day},
                                   Cycle{"week", 7 * datasets::seconds_in_a_day},
                                   Cycle{"year", 365.2425 * datasets::seconds_in_a_day}};

/// The columns that terms are about.
struct Vocabulary {
  const datasets::Table& table;
  std::string subject;                  ///< what messages call the table
  std::optional<std::size_t> calendar;  ///< the column of times, if they are dates
  std::vector<std::size_t> known;       ///< the columns that are known ahead

  /// A column of that very name comes first. One of labels gives an input for each label, or just
  /// one if there are only two. Throws DataError.
  [[nodiscard]] std::vector<Input> read(const std::string& term) const;
  /// The same for a column that is already found.
  [[nodiscard]] std::vector<Input> read(std::size_t column, std::size_t lag = 0) const;

  /// An input for each of these values of a column; of two, only for the later, such as "yes".
  [[nodiscard]] std::vector<Input> indicators(std::size_t column, std::size_t lag,
                                              const std::vector<double>& values) const;

  [[nodiscard]] bool is_known(std::size_t column) const {
    return std::ranges::count(known, column) > 0;
  }

  /// With its name filled in. That of a known column then counts from the target.
  [[nodiscard]] Input named(Input input) const;
  /// A term that read() takes for this input. Columns that share a name go by their number.
  [[nodiscard]] std::string write(const Input& input) const;
};

}  // namespace kafbench::pipeline
