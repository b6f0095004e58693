#include "lead.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <datasets/complex_text.hpp>

namespace kafbench::deploy {
namespace {

Track& track_of(LiveModel& model) {
  std::optional<Track>& track = model.deployment().track;
  if (!track) throw std::invalid_argument("this model has no pipeline");
  return *track;
}

}  // namespace

Lead::Lead(LiveModel& model) : Lead(model, nullptr) {}

Lead::Lead(LiveModel& model, std::unique_ptr<Copies> copies)
    : copies_(std::move(copies)),
      model_(copies_ && copies_->model ? *copies_->model : model),
      track_(copies_ ? copies_->track : track_of(model)),
      intervals_(model.deployment().intervals),
      understudy_(model_, track_),
      reads_past_targets_(track_.feed.layout().shows_past_targets()),
      needs_newest_row_(track_.feed.needs_newest_row()) {
  Deployment& deployment = model.deployment();
  if (!intervals_ && !deployment.signature.has_complex_targets) deployment.start_intervals({});
  reply_.predictions.resize(deployment.shape.outputs);
  reply_.answers.resize(deployment.shape.outputs);
  reply_.lead = track_.feed.layout().horizon;
}

std::unique_ptr<Lead> Lead::frozen() const {
  auto copies = std::make_unique<Copies>(Copies{track_});
  if (!track_.waiting.empty() || !track_.held_row.empty() ||
      model_.deployment().model->follows_rows())
    copies->model = model_.copy();
  return std::unique_ptr<Lead>(new Lead(model_, std::move(copies)));
}

std::optional<Lead::Arrival> Lead::place(std::span<const double> row) {
  const double time = track_.feed.time_of(row);
  const std::optional<std::size_t> series =
      std::isnan(time) ? std::nullopt : track_.feed.series_of(row);
  if (series == track_.series.size()) {
    track_.schedule.add_series(track_.feed.name_of(track_.series.size()));
    track_.series.emplace_back();
  }
  return series ? std::optional(Arrival{*series, time, row}) : std::nullopt;
}

void Lead::clear_reply() {
  std::ranges::fill(reply_.predictions, datasets::no_value);
  std::ranges::fill(reply_.answers, schedule::Answer());
  reply_.has_stand_ins = reply_.is_limited = false;
}

const Reply& Lead::take(std::span<const double> row) {
  ++counts_.rows;
  clear_reply();
  if (std::optional<Arrival> arrival = place(row)) {
    add_asked_inputs(*arrival);
    answer(*arrival);
  }
  // It is then within its horizon, however long ago the last target came.
  if (needs_newest_row_ && !reply_.has_stand_ins) reply_.horizons = std::min(reply_.horizons, 1.0);
  return reply_;
}

void Lead::answer(const Arrival& arrival) {
  const auto [series, time, row] = arrival;
  settle_leap(series, time);
  restore_asked_rows(series, time);
  const auto [is_free, last_time] = track_.feed.room_for(series, time);
  if (!is_free) {
    if (++counts_.early == 1)
      remarks_.push_back(fmt::format(
          "row {} is not a step later than the last one that the model has had, at {}, so it gets "
          "nan",
          counts_.rows, time_text(last_time)));
    return;
  }

  if (track_.feed.ordering().cadence.is_restart(last_time, time) && ++counts_.restarts == 1)
    remarks_.push_back(fmt::format("row {} falls back from {}, so it starts a new recording",
                                   counts_.rows, time_text(last_time)));
  if (!track_.feed.has_targets(row)) {
    ask(arrival);
    if (keeps_asked_rows()) track_.series[series].asked.add(time, row);
  } else if (!copies_ && is_leap(std::fmax(last_time, track_.latest.value_or(last_time)), time)) {
    std::vector<double> blank(row.begin(), row.end());
    track_.held_row = blank;
    const pipeline::Feed& feed = track_.feed;
    for (const datasets::Lane lane : feed.layout().lanes_of(feed.target_columns()))
      blank[feed.place_of(lane)] = datasets::no_value;
    // So far ahead it is more likely mistyped than worth thousands of stand-ins.
    const pipeline::Cadence& cadence = feed.ordering().cadence;
    uses_stand_ins_ =
        std::isnan(last_time) || cadence.rows_apart(last_time, time) < cadence.longest_gap;
    ask({series, time, blank});
    uses_stand_ins_ = true;
  } else {
    watch_rate(series, last_time, time);
    commit(arrival, !copies_, learns());
  }
}

void Lead::replay(std::span<const double> row, const Record& record) {
  is_replaying_ = true;
  uses_stand_ins_ = record.is_near_end;
  const std::optional<Arrival> arrival = place(row);
  if (!arrival) return;
  clear_reply();
  if (track_.feed.has_targets(row)) return commit(*arrival, record.is_sample, record.is_learned);
  const schedule::Schedule::Entry entry = enter(*arrival, false);
  if (!record.is_near_end) return;
  if (reads_past_targets_) forecast(entry);
  if (keeps_asked_rows()) track_.series[arrival->series].asked.add(arrival->time, row);
}

void Lead::start_record() {
  understudy_.dismiss();
  agenda_.clear();
  teach(track_.schedule.start_again());
  for (std::size_t series = 0; series < track_.series.size(); ++series) pass(series, SIZE_MAX);
  agenda_.run(model_, reply_.predictions);
  track_.feed.start_record();
  track_.latest.reset();
  for (std::size_t series = 0; series < track_.series.size(); ++series)
    track_.series[series] = {.settled = track_.feed.forgotten(series)};
}

void Lead::orient(datasets::RecordParser& parser) const {
  const pipeline::Ordering& ordering = track_.feed.ordering();
  parser.go_on_from(track_.latest.value_or(datasets::no_value),
                    ordering.has_steps() ? ordering.cadence.seconds() : 0);
}

void Lead::note_wild(const pipeline::WildCell& cell) {
  constexpr std::size_t most_named = 5;
  const datasets::RecordFormat& format = track_.feed.format();
  const char* part = cell.is_imaginary ? "the imaginary part of " : "the real part of ";
  const std::string what =
      fmt::format("{}{} is {:.6g}", format.spellings[cell.column].is_complex ? part : "",
                  format.names[cell.column], cell.value);
  if (++counts_.wild == 1) counts_.first_wild = what;
  if (counts_.wild > most_named) return;
  remarks_.push_back(
      fmt::format("in row {}, {}, which is far from all before it, so it is neither learned nor "
                  "used as an input",
                  counts_.rows, what));
}

schedule::Schedule::Entry Lead::enter(const Arrival& arrival, bool may_learn) {
  const auto [series, time, row] = arrival;
  pipeline::Feed& feed = track_.feed;
  const std::size_t forgotten = feed.forgotten(series);
  const auto [position, empty_rows, wild] = feed.add(series, time, row, is_replaying_);
  for (const pipeline::WildCell& cell : wild) note_wild(cell);
  if (feed.forgotten(series) > forgotten) track_.schedule.forget(series, feed.forgotten(series));
  if (empty_rows > 0 && reads_past_targets_ && uses_stand_ins_)
    guess_gap(series, position - empty_rows, position);
  const auto distance = static_cast<double>(position + 1 - track_.series[series].settled);
  reply_.horizons =
      distance / static_cast<double>(std::max(reply_.lead, feed.layout().steps_ahead()));
  const auto entry = track_.schedule.enter(
      {series, position, time, may_learn && feed.has_sample(series) && feed.is_learnable(series)});
  if (entry.is_overtaken && feed.has_sample(series) && ++counts_.overtaken == 1) {
    remarks_.push_back(fmt::format(
        "row {} comes after later rows of another series, which the model has learned, so it gets "
        "nan. Sort the rows by time to get the answers of a run",
        counts_.rows));
  }
  return entry;
}

void Lead::guess_gap(std::size_t series, std::size_t first, std::size_t end) {
  std::vector<double> guess(reply_.predictions.size());
  for (std::size_t position = first; position < end; ++position) {
    if (!track_.feed.prepare_stand_ins(series, position)) continue;
    understudy_.guess(series, position, guess);
    track_.feed.keep_guess(series, position, guess);
  }
}

void Lead::ask(const Arrival& arrival) {
  const auto [series, time, row] = arrival;
  track_.series[series].asked.make_way(time, track_.feed.ordering().cadence);
  const schedule::Schedule::Entry entry = enter(arrival, false);
  track_.feed.stand_ins(series).drop_guesses(entry.row.position);
  forecast(entry);
  judge(entry.row, row, false);
}

// A row that lacks an input of its own gets no answer, but later rows may still need its target.
void Lead::forecast(const schedule::Schedule::Entry& entry) {
  pipeline::Feed& feed = track_.feed;
  const schedule::Row& row = entry.row;
  reply_.has_stand_ins = !feed.has_sample(row.series);
  if (entry.is_overtaken ||
      (reply_.has_stand_ins &&
       !(uses_stand_ins_ && feed.prepare_stand_ins(row.series, row.position))))
    return;
  understudy_.forecast(row, reply_.has_stand_ins, reply_.predictions);
  if (reads_past_targets_)
    reply_.is_limited = feed.keep_guess(row.series, row.position, reply_.predictions);
  if (reply_.has_stand_ins && !feed.has_own_inputs(row.series)) clear_reply();
}

// `is_sample` is false for a row that a run is known to leave out, or that must leave no trace.
void Lead::commit(const Arrival& arrival, bool is_sample, bool may_learn) {
  pipeline::Feed& feed = track_.feed;
  const schedule::Timing& timing = track_.schedule.timing();
  const auto [series, time, row] = arrival;
  track_.series[series].asked.make_way(time, feed.ordering().cadence);
  track_.series[series].asked.settle();
  const auto [entered, is_overtaken] = enter(arrival, may_learn);
  const std::size_t position = entered.position;
  feed.stand_ins(series).drop_guesses(position + timing.delay);
  track_.latest = std::fmax(time, track_.latest.value_or(-HUGE_VAL));

  agenda_.clear();
  teach(track_.schedule.take_due_before(entered));
  pass(series, timing.passed(position));
  const bool has_sample = feed.has_sample(series);
  reply_.has_stand_ins = !has_sample && !is_replaying_ && feed.has_own_inputs(series) &&
                         feed.prepare_stand_ins(series, position);
  if (has_sample) feed.sample(series, feed.pipeline(), sample_);
  if (reply_.has_stand_ins) feed.sample_with_stand_ins(series, position, feed.pipeline(), sample_);
  const bool is_asked = (has_sample || reply_.has_stand_ins) && !is_overtaken;
  if (is_asked) agenda_.ask(sample_.input, {series, timing.passed(position)});
  const bool is_in_unit = !has_sample || sample_.factors[0] != 0;
  if (entered.is_waiting) {
    note_targets(entered, sample_.targets, is_in_unit);
    keep_waiting(entered);
  } else {
    note_targets(entered, feed.targets_at(series, position), is_in_unit);
  }
  track_.series[series].settled = position + 1;
  teach(track_.schedule.take_due_after(entered));
  pass(series, timing.passed(position + 1));
  understudy_.settle();
  agenda_.run(model_, reply_.predictions);
  if (is_asked) sample_.restore(reply_.predictions);
  judge(entered, row, entered.is_waiting || (is_sample && has_sample && feed.is_learnable(series)));
}

// The latest sample. It takes the room of the last one that was learned.
void Lead::keep_waiting(const schedule::Row& row) {
  if (track_.feed.layout().rescaling == pipeline::Rescaling::at_once) {
    track_.feed.pipeline().see(0, sample_.watched);
    sample_.watched.clear();
  }
  const std::pair place(row.series, row.position);
  if (spare_) spare_.key() = place;
  Waiting& kept =
      spare_ ? track_.waiting.insert(std::move(spare_)).position->second : track_.waiting[place];
  std::tie(kept.series, kept.position) = place;
  kept.input.swap(sample_.input);
  kept.watched.swap(sample_.watched);
  kept.targets.swap(sample_.targets);
}

// Beyond its horizon a model has no errors to go by, so there they are taken to add up as in a
// random walk. An error `counts` if a run has it too.
void Lead::judge(const schedule::Row& entered, std::span<const double> row, bool counts) {
  const pipeline::Feed& feed = track_.feed;
  const double widening =
      reply_.has_stand_ins && reads_past_targets_ ? std::sqrt(std::max(reply_.horizons, 1.0)) : 1;
  for (std::size_t k = 0; k < reply_.predictions.size(); ++k) {
    const double prediction = reply_.predictions[k];
    reply_.answers[k] = {prediction};
    if (!intervals_) continue;
    const schedule::Intervals::Place place{entered.series, entered.position, k};
    const double target = row[feed.layout().targets[k].column];
    reply_.answers[k] = counts ? intervals_->take(place, prediction, target)
                               : intervals_->judge(place, prediction, target, widening);
  }
}

// `targets` is empty if the row has none to tell of. They are not in the model's unit while their
// series is still finding its own.
void Lead::note_targets(const schedule::Row& row, std::span<const double> targets,
                        bool is_in_unit) {
  if (targets.empty()) return;
  if (model_.deployment().model->follows_rows()) {
    for (const double target : targets)
      track_.series[row.series].unpassed.push_back({row.position, target, row.is_waiting});
  }
  // After a lasting change, answers follow their lags before any such target has been learned.
  if (!copies_ && is_in_unit) model_.allow_for(targets);
}

void Lead::teach(const std::vector<schedule::Row>& due) {
  for (const schedule::Row& row : due) {
    spare_ = track_.waiting.extract({row.series, row.position});
    understudy_.catch_up(row);
    agenda_.teach(spare_.mapped());
    track_.feed.pipeline().see(0, spare_.mapped().watched);
  }
}

void Lead::pass(std::size_t series, std::size_t passed) {
  std::vector<Unpassed>& rows = track_.series[series].unpassed;
  auto end = rows.begin();
  for (; end != rows.end() && end->position < passed; ++end) agenda_.pass(series, *end);
  rows.erase(rows.begin(), end);
}

std::vector<std::string> Lead::mishaps(std::size_t unanswered) const {
  std::vector<std::string> sentences;
  const auto tell = [&](std::size_t count, const char* what) {
    if (count > 0) sentences.push_back(fmt::format("{} of {} rows {}", count, counts_.rows, what));
  };
  tell(unanswered - std::min(unanswered, counts_.early + counts_.overtaken),
       "lacked a time or an input, or came too early in their series for its lags; they got nan");
  tell(counts_.early,
       "were not a step later than the last one of their series; they got nan, and were not "
       "learned");
  tell(counts_.overtaken,
       "were out of the order of time, behind rows of another series that had been learned; they "
       "got nan, and the other answers are not those of a run");
  tell(counts_.given_up, "fell back from a time far ahead, whose row was not learned");
  if (counts_.wild > 0)
    sentences.push_back(fmt::format("{} wild {} not learned; the first was where {}", counts_.wild,
                                    counts_.wild == 1 ? "value was" : "values were",
                                    counts_.first_wild));
  return sentences;
}

}  // namespace kafbench::deploy
