#pragma once

#include <cstddef>
#include <string>

namespace kafbench::pipeline {

/// One thing that an algorithm is told about the sample at row n.
struct Input {
  /// Saved models of format 2 keep these numbers.
  enum class Kind {
    value,   ///< of its column, `lag` rows before n
    change,  ///< that, less the value one row earlier
    level,   ///< 1 if that value is `constant`, and else 0
    // These are of the target's time, which is known in advance.
    sine,  ///< `constant` is the period
    cosine,
    weekend,
    /// From 1. With a `constant`, it is 1 on that day and else 0, and −1 is a month's last day.
    month_day,
    age,  ///< the rows since its column last had a value
  };

  std::size_t column = 0;
  std::size_t lag = 0;
  Kind kind = Kind::value;
  double constant = 0;
  double weight = 1;  ///< multiplies it after it is standardised
  std::string name;
  bool is_complex = false;  ///< as its column is
  /// Its lag counts from the target's row, and not from n. That is so for a column that is known
  /// ahead, and for a season's lag that must be the same at every lead.
  bool counts_from_target = false;
  /// Where its cell is blank or not yet known, it goes back to the newest value that is known.
  bool is_held = false;

  [[nodiscard]] bool is_calendar() const { return kind >= Kind::sine && kind <= Kind::month_day; }

  /// Whether it is simply a column.
  [[nodiscard]] bool is_plain() const { return kind == Kind::value && lag == 0 && !is_held; }

  /// Whatever their weights.
  [[nodiscard]] bool is_like(const Input& other) const {
    return column == other.column && lag == other.lag && kind == other.kind &&
           constant == other.constant && counts_from_target == other.counts_from_target &&
           is_held == other.is_held;
  }

  bool operator==(const Input&) const = default;
};

/// The value of a term of the calendar at this time.
double calendar_term(const Input& input, double time);

// For cereal. The structured binding stops the build if it gains a field that is not listed.
void serialize(auto& archive, Input& input) {
  auto& [column, lag, kind, constant, weight, name, is_complex, counts_from_target, is_held] =
      input;
  archive(column, lag, kind, constant, weight, is_complex, counts_from_target, is_held);
}

}  // namespace kafbench::pipeline
