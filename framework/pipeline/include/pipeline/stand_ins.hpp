// The recent rows of a stream's series, with something in every blank.
//
// With twelve lags, one missing hour would leave thirteen rows without an answer, and a forecast
// could reach no further than the horizon. So where a target is unknown the model's own prediction
// stands in, and where an input is, its last value does. Such a table is only ever predicted from.
#pragma once

#include <deque>
#include <pipeline/clock.hpp>
#include <pipeline/layout.hpp>

namespace kafbench::pipeline {

class StandIns {
 public:
  /// What stands in for the targets of one row. A saved model keeps these.
  struct Guess {
    std::size_t position = 0;
    std::vector<double> values;  ///< for each output, as the table has them
  };

  /// The table as it is.
  struct Source {
    const datasets::Table& recent;
    std::size_t forgotten;  ///< the position of its first row
    std::span<const datasets::Lane> lanes;
    std::span<const Output> outputs;
    std::size_t time_column;  ///< any later one is a time too
    const Cadence& cadence;
  };

  StandIns() = default;

  /// They are in order.
  explicit StandIns(const std::vector<Guess>& guesses) : guesses_(guesses.begin(), guesses.end()) {}

  [[nodiscard]] std::vector<Guess> guesses() const { return {guesses_.begin(), guesses_.end()}; }

  [[nodiscard]] bool has_guess(std::size_t position) const { return find(position) != nullptr; }

  void keep(Guess guess);

  /// Drops the guesses from this position on.
  void drop_guesses(std::size_t position);

  /// The source's rows from this position on are no longer what they were.
  void outdate(std::size_t position) { filled_to_ = std::min(filled_to_, position); }

  /// The source now starts at this position.
  void forget(std::size_t position);

  /// Fills the table up to and including this position.
  void fill(const Source& source, std::size_t position);

  [[nodiscard]] const datasets::Table& table() const { return table_; }

 private:
  [[nodiscard]] const Guess* find(std::size_t position) const;
  bool fill_time(const Source& source, std::size_t row);
  void fill_row(const Source& source, std::size_t row);

  std::deque<Guess> guesses_;
  datasets::Table table_;
  std::size_t filled_to_ = 0;  // a position
};

}  // namespace kafbench::pipeline
