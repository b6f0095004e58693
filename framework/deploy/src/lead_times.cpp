// What a lead does about rows whose time leaps ahead, keeps to another rate, or comes again.
#include <fmt/format.h>

#include <cmath>
#include <datasets/dates.hpp>

#include "lead.hpp"

namespace kafbench::deploy {

// A mistyped year would make every later row too early, and a model cannot unlearn. So a row that
// is far ahead of all the rest is answered as a forecast, and held until the next one comes.
bool Lead::is_leap(double from, double to) const {
  constexpr double least_steps = 30;
  constexpr double year = 360 * datasets::seconds_in_a_day;
  const pipeline::Ordering& ordering = track_.feed.ordering();
  if (!ordering.has_steps() || !(from + ordering.cadence.step < to)) return false;
  const double steps = ordering.cadence.steps_apart(ordering.cadence.distance(from, to));
  return steps >= least_steps || (steps > 1 && ordering.has_calendar() && to - from >= year);
}

// A run takes its rhythm from the whole file, and a model has only seen a part.
void Lead::watch_rate(std::size_t series, double from, double to) {
  const pipeline::Ordering& ordering = track_.feed.ordering();
  if (has_told_of_rate_ || !ordering.has_steps() || !ordering.cadence.is_regular) return;
  const double steps = ordering.cadence.steps_apart(ordering.cadence.distance(from, to));
  Stride& stride = strides_[series];
  stride = {steps, steps == stride.steps ? stride.count + 1 : 1};
  has_told_of_rate_ = steps > 1 && stride.count == pipeline::Cadence::steps_of_a_rate;
  if (!has_told_of_rate_) return;
  remarks_.push_back(fmt::format(
      "up to row {}, a series keeps coming every {} steps of {}. The model keeps the step of its "
      "file and takes these for gaps, where a run on all the rows may see a new rate",
      counts_.rows, steps, ordering.cadence.describe(ordering.has_calendar())));
}

// The held row is given up if the next falls back into the gap before it.
void Lead::settle_leap(std::size_t series, double time) {
  if (track_.held_row.empty()) return;
  const double held_time = track_.feed.time_of(track_.held_row);
  if (time < held_time && !track_.feed.room_for(series, time).is_free) return;
  const std::vector<double> row = std::exchange(track_.held_row, {});
  const std::optional<Arrival> own = place(row);
  if (!own || !track_.feed.room_for(own->series, held_time).is_free) return;
  if (own->series == series ? time >= held_time : !is_leap(time, held_time)) {
    const auto counts = counts_;  // it has had its answer
    commit(*own, !copies_, learns());
    counts_ = counts;
    clear_reply();
  } else if (++counts_.given_up == 1) {
    remarks_.push_back(
        fmt::format("row {} falls back from {}, so the row with that time is not learned",
                    counts_.rows, time_text(held_time)));
  }
}

// Without a time no row can come again, and a time that falls back may start a recording.
bool Lead::keeps_asked_rows() const {
  const pipeline::Ordering& ordering = track_.feed.ordering();
  return ordering.has_steps() && !ordering.cadence.restarts;
}

void Lead::restore_asked_rows(std::size_t series, double time) {
  AskedRows& asked = track_.series[series].asked;
  while (const AskedRows::Row* row = asked.take_before(time, track_.feed.ordering().cadence)) {
    if (!track_.feed.room_for(series, row->time).is_free) continue;
    const auto counts = counts_;  // it has had its answer, and any remark
    const std::size_t remarks = remarks_.size();
    const schedule::Schedule::Entry entry = enter({series, row->time, row->values}, false);
    if (reads_past_targets_ && !track_.feed.stand_ins(series).has_guess(entry.row.position))
      forecast(entry);
    counts_ = counts;
    remarks_.resize(remarks);
    clear_reply();
  }
}

// A lab sends only a time and a value. Without a delay, the inputs that were asked about may have
// been guesses, so they are not taken for what happened.
void Lead::add_asked_inputs(Arrival& arrival) {
  const pipeline::Feed& feed = track_.feed;
  if (feed.layout().delay == 0 || !feed.has_only_targets(arrival.row)) return;
  const AskedRows::Row* asked =
      track_.series[arrival.series].asked.find(arrival.time, feed.ordering().cadence);
  if (asked == nullptr) return;
  completed_.assign(arrival.row.begin(), arrival.row.end());
  feed.complete(completed_, asked->values);
  arrival.row = completed_;
}

std::string Lead::time_text(double time) const {
  const pipeline::Ordering& ordering = track_.feed.ordering();
  if (!ordering.has_calendar()) return fmt::to_string(time);
  return datasets::format_time(time, true) +
         (ordering.clock->zone == pipeline::Clock::Zone::calendar ? " UTC" : "");
}

}  // namespace kafbench::deploy
