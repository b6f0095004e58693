// What is known when.
//
// A prediction may use only targets that are known when it is made. In one series that is a count
// of rows: the target of row n is first known when that of row n + delay is predicted. But the
// series of a group share one model, and they may start at different times, pause, and run at
// different rates. So between series only the real time counts, and a target is learned once all of
// this holds for the row that is to be predicted next:
//
// 1. The target is from an earlier time. Rows of one time never learn from each other, and if the
//    times are regular, nor do rows within half a step.
// 2. Its own series has gone on by `delay` rows, or has had the time to.
// 3. With a horizon, no series can still ask for a forecast that starts before it. A slow series'
//    next forecast starts at its last row, so until then the fast ones must wait too: a model
//    cannot unlearn.
//
// None of this looks at a later row. So a table and a stream, which both run this class, agree.
#pragma once

#include <deque>
#include <map>
#include <pipeline/timeline.hpp>

namespace kafbench::schedule {

/// The rules of one task.
struct Timing {
  enum class Kind {
    one_series,
    by_time,
    /// A group without a time has the file's order. Its rows are of one turn until a series comes
    /// again, and a series that has missed ten turns has ended.
    by_turns,
  };

  Timing(const pipeline::Ordering& ordering, const pipeline::Layout& layout);

  Kind kind = Kind::one_series;
  pipeline::Cadence cadence;
  std::size_t delay = 1;
  bool has_origins = false;  ///< rule 3 holds

  /// Whether each sample is simply learned right after its own prediction.
  [[nodiscard]] bool is_immediate() const { return kind == Kind::one_series && delay == 1; }
  /// How many rows of a series are in the past when the one at this position is predicted.
  [[nodiscard]] std::size_t passed(std::size_t position) const {
    return position + 1 - std::min(position + 1, delay);
  }
};

struct Row {
  std::size_t series = 0;
  std::size_t position = 0;  ///< within its series, counting the empty rows of gaps
  double time = 0;
  bool is_waiting = false;  ///< it has a sample that is yet to be learned
};

class Schedule {
 public:
  /// What it knows of one series, beside its rows.
  struct Series {
    std::string name;           ///< by which the samples of one time are learned in order
    std::optional<Row> closed;  ///< the last of its rows that no longer matters
    std::size_t learned = 0;    ///< one past the position of its latest sample that is learned
    std::optional<double> turn;
  };
  /// What a saved model keeps.
  struct State {
    std::vector<Series> series;
    std::vector<Row> rows;             ///< those that still matter, in the order of time
    std::optional<double> learned_to;  ///< the latest time of a sample that is learned
    double turn = 0;
    std::size_t rows_in_turn = 0;
  };

  /// Throws std::invalid_argument if the state is not one that state() could give.
  Schedule(const Timing& timing, State state);
  explicit Schedule(const Timing& timing) : timing_(timing) {}
  [[nodiscard]] State state() const;
  [[nodiscard]] const Timing& timing() const { return timing_; }

  [[nodiscard]] std::size_t series() const { return state_.series.size(); }
  void add_series(std::string name);

  struct Entry {
    Row row;  ///< as the calls below take it
    /// The model has learned what this row's prediction must not know, so there can be none.
    bool is_overtaken;
  };
  /// Notes the next row of a series. It takes the place of any at its position or later, of which
  /// none may be waiting.
  Entry enter(Row row);

  /// The waiting rows that are to be learned before this one is predicted, in order.
  [[nodiscard]] std::vector<Row> due_before(const Row& row) const;
  /// The same, and they wait no longer. It is for a row with a target; a forecast leaves no trace.
  std::vector<Row> take_due_before(const Row& row);
  /// Those that can be learned straight after that prediction, whatever row comes next.
  std::vector<Row> take_due_after(const Row& row);

  /// Returns all that are waiting, in order, and goes on as if no row had come yet.
  std::vector<Row> start_again();

  /// Lets go of the rows of a series before this position, but for any that are waiting.
  void forget(std::size_t series, std::size_t position);

 private:
  using Queue = std::multimap<double, Row>;
  // The rows before `closed` no longer matter, and those before `known` are known.
  struct Front {
    Queue::const_iterator closed;
    Queue::const_iterator known;
  };

  [[nodiscard]] Front front_at(double time) const;
  [[nodiscard]] bool is_past(double then, double now) const;
  [[nodiscard]] double next_position(std::size_t series, double time) const;
  [[nodiscard]] double origin_of(const Row& row) const;
  [[nodiscard]] bool is_overtaken(const Row& row) const;
  [[nodiscard]] std::vector<Row> waiting_before(Queue::const_iterator end) const;
  [[nodiscard]] Queue::const_iterator find(const Row& row) const;
  double take_turn(std::size_t series);

  Timing timing_;
  State state_;  // its rows are in the next two
  Queue queue_;
  std::vector<std::deque<Row>> by_series_;
  std::size_t waiting_ = 0;
  std::optional<double> settled_;  // nothing more is due at this time
};

}  // namespace kafbench::schedule
