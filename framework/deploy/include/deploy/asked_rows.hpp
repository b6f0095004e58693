// The rows of a series that have come without their targets, since the last that had one.
//
// A lab value for eight o'clock may come at four, when seven later rows have been asked about. To
// put it in its place the pipeline goes back to eight, and drops those rows. But their inputs are
// the lags of the next row, so they are kept here, and given to it again once a later row comes.
#pragma once

#include <deque>
#include <pipeline/clock.hpp>
#include <span>
#include <vector>

namespace kafbench::deploy {

class AskedRows {
 public:
  struct Row {
    double time = 0;
    std::vector<double> values;
  };

  /// What a saved model keeps.
  struct State {
    std::vector<Row> rows;    ///< in order
    std::size_t entered = 0;  ///< the first so many are in the pipeline
  };

  AskedRows() = default;

  explicit AskedRows(const State& state)
      : rows_(state.rows.begin(), state.rows.end()),
        entered_(std::min(state.entered, rows_.size())) {}

  [[nodiscard]] State state() const { return {{rows_.begin(), rows_.end()}, entered_}; }

  /// The next that the pipeline has dropped and needs before a row of this time. Null if none.
  const Row* take_before(double time, const pipeline::Cadence& cadence) {
    const bool is_due =
        entered_ < rows_.size() && !cadence.is_same_step(rows_[entered_].time, time);
    return is_due ? &rows_[entered_++] : nullptr;
  }

  /// Null if none has this time.
  [[nodiscard]] const Row* find(double time, const pipeline::Cadence& cadence) const {
    const auto found = std::ranges::find_if(
        rows_, [&](const Row& row) { return cadence.is_same_step(row.time, time); });
    return found != rows_.end() && cadence.is_same_step(time, found->time) ? &*found : nullptr;
  }

  /// A row of this time comes, in place of any that had it. The pipeline drops the later ones.
  void make_way(double time, const pipeline::Cadence& cadence) {
    while (entered_ > 0 && cadence.is_same_step(rows_[entered_ - 1].time, time)) --entered_;
    if (entered_ < rows_.size() && cadence.is_same_step(time, rows_[entered_].time))
      rows_.erase(place());
  }

  /// That row lacks a target.
  void add(double time, std::span<const double> values) {
    constexpr std::size_t most = 20'000;
    rows_.insert(place(), {time, {values.begin(), values.end()}});
    if (++entered_ <= most) return;
    rows_.pop_front();
    --entered_;
  }

  /// That row has its targets, so none before it can come again.
  void settle() {
    if (entered_ > 0) rows_.erase(rows_.begin(), place());
    entered_ = 0;
  }

 private:
  std::deque<Row>::iterator place() {
    return rows_.begin() + static_cast<std::ptrdiff_t>(entered_);
  }

  std::deque<Row> rows_;
  std::size_t entered_ = 0;
};

}  // namespace kafbench::deploy
