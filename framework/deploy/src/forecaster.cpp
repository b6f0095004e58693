#include <fmt/format.h>

#include <deploy/forecaster.hpp>

#include "understudy.hpp"

namespace kafbench::deploy {
namespace {

Track& track_of(LiveModel& model) {
  std::optional<Track>& track = model.deployment().track;
  if (!track) throw std::invalid_argument("this model has no pipeline");
  return *track;
}

}  // namespace

Forecaster::Forecaster(LiveModel& model) : Forecaster(model, nullptr) {}

Forecaster::Forecaster(LiveModel& model, std::unique_ptr<Copies> copies)
    : copies_(std::move(copies)),
      model_(copies_ && copies_->model ? *copies_->model : model),
      track_(copies_ ? copies_->track : track_of(model)),
      understudy_(std::make_unique<Understudy>(model_, track_)),
      agenda_(std::make_unique<Agenda>()),
      answers_(model_.deployment().shape.outputs) {}

Forecaster::~Forecaster() = default;

std::unique_ptr<Forecaster> Forecaster::frozen() const {
  auto copies = std::make_unique<Copies>(Copies{track_});
  if (!track_.waiting.empty() || !track_.held_row.empty() ||
      model_.deployment().model->follows_rows())
    copies->model = model_.copy();
  return std::unique_ptr<Forecaster>(new Forecaster(model_, std::move(copies)));
}

std::optional<std::size_t> Forecaster::series_of(std::span<const double> row) {
  const std::optional<std::size_t> series = track_.feed.series_of(row);
  if (series == track_.series.size()) {
    track_.schedule.add_series(track_.feed.name_of(track_.series.size()));
    track_.series.emplace_back();
  }
  return series;
}

std::span<const double> Forecaster::take(std::span<const double> row) {
  ++counts_.rows;
  ++counts_.unanswered;
  std::ranges::fill(answers_, datasets::no_value);
  if (const std::optional<std::size_t> series = series_of(row)) answer(*series, row);
  counts_.unanswered -= std::isnan(answers_[0]) ? 0 : 1;
  return answers_;
}

void Forecaster::answer(std::size_t series, std::span<const double> row) {
  const double time = track_.feed.time_of(row);
  settle_leap(series, time);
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
    forecast(series, row);
  } else if (!copies_ && is_leap(std::fmax(last_time, track_.latest.value_or(last_time)), time)) {
    std::vector<double> blank(row.begin(), row.end());
    track_.held_row = blank;
    const pipeline::Feed& feed = track_.feed;
    for (const datasets::Lane lane : feed.layout().lanes_of(feed.target_columns()))
      blank[feed.place_of(lane)] = datasets::no_value;
    forecast(series, blank);
  } else {
    watch_rate(series, last_time, time);
    commit(series, row, !copies_);
  }
}

void Forecaster::replay(std::span<const double> row, bool is_sample) {
  is_replaying_ = true;
  const std::size_t series = series_of(row).value_or(0);
  if (!track_.feed.has_targets(row)) {
    enter(series, row, false);
  } else {
    commit(series, row, is_sample);
  }
}

void Forecaster::orient(datasets::RecordParser& parser) const {
  const pipeline::Ordering& ordering = track_.feed.ordering();
  parser.go_on_from(track_.latest.value_or(datasets::no_value),
                    ordering.has_steps() ? ordering.cadence.seconds() : 0);
}

void Forecaster::note_wild(const pipeline::WildCell& cell) {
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

// A mistyped year would make every later row too early, and a model cannot unlearn. So a row that
// is far ahead of all the rest is answered as a forecast, and held until the next one comes.
bool Forecaster::is_leap(double from, double to) const {
  constexpr double least_steps = 30;
  constexpr double year = 360 * datasets::seconds_in_a_day;
  const pipeline::Ordering& ordering = track_.feed.ordering();
  if (!ordering.has_steps() || !(from < to)) return false;
  const double steps = ordering.cadence.steps_apart(ordering.cadence.distance(from, to));
  return steps >= least_steps || (steps > 1 && ordering.has_calendar() && to - from >= year);
}

// A run takes its rhythm from the whole file, and a model has only seen a part.
void Forecaster::watch_rate(std::size_t series, double from, double to) {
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
void Forecaster::settle_leap(std::size_t series, double time) {
  if (track_.held_row.empty()) return;
  const double held_time = track_.feed.time_of(track_.held_row);
  if (time < held_time && !track_.feed.room_for(series, time).is_free) return;
  const std::vector<double> row = std::exchange(track_.held_row, {});
  const std::optional<std::size_t> own = series_of(row);
  if (!own || !track_.feed.room_for(*own, held_time).is_free) return;
  if (own == series ? time >= held_time : !is_leap(time, held_time)) {
    const auto counts = counts_;  // it has had its answer
    commit(*own, row, true);
    counts_ = counts;
    std::ranges::fill(answers_, datasets::no_value);
  } else if (++counts_.given_up == 1) {
    remarks_.push_back(
        fmt::format("row {} falls back from {}, so the row with that time is not learned",
                    counts_.rows, time_text(held_time)));
  }
}

schedule::Schedule::Entry Forecaster::enter(std::size_t series, std::span<const double> row,
                                            bool may_learn) {
  pipeline::Feed& feed = track_.feed;
  const double time = feed.time_of(row);
  const std::size_t forgotten = feed.forgotten(series);
  const auto [position, wild] = feed.add(series, time, row, is_replaying_);
  for (const pipeline::WildCell& cell : wild) note_wild(cell);
  if (feed.forgotten(series) > forgotten) track_.schedule.forget(series, feed.forgotten(series));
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

void Forecaster::forecast(std::size_t series, std::span<const double> row) {
  const auto [entered, is_overtaken] = enter(series, row, false);
  if (!is_overtaken && track_.feed.has_sample(series)) understudy_->forecast(entered, answers_);
}

void Forecaster::commit(std::size_t series, std::span<const double> row, bool may_learn) {
  understudy_->dismiss();
  pipeline::Feed& feed = track_.feed;
  const schedule::Timing& timing = track_.schedule.timing();
  const auto [entered, is_overtaken] = enter(series, row, may_learn);
  const std::size_t position = entered.position;
  track_.latest = std::fmax(feed.time_of(row), track_.latest.value_or(-HUGE_VAL));

  agenda_->clear();
  teach(track_.schedule.take_due_before(entered));
  pass(series, timing.passed(position));
  const bool has_sample = feed.has_sample(series);
  if (has_sample) feed.sample(series, feed.pipeline(), sample_);
  if (has_sample && !is_overtaken) agenda_->ask(sample_.input, {series, timing.passed(position)});

  const bool is_in_unit = !has_sample || sample_.factors[0] != 0;
  if (entered.is_waiting) {
    note_targets(entered, sample_.targets, is_in_unit);
    if (feed.layout().rescaling == pipeline::Rescaling::at_once)
      feed.pipeline().see(0, std::exchange(sample_.watched, {}));
    track_.waiting[{series, position}] = {series, position, std::move(sample_.input),
                                          std::move(sample_.watched), std::move(sample_.targets)};
  } else {
    note_targets(entered, feed.targets_at(series, position), is_in_unit);
  }
  track_.series[series].settled = position + 1;
  teach(track_.schedule.take_due_after(entered));
  pass(series, timing.passed(position + 1));
  agenda_->run(model_, answers_);
  if (has_sample) sample_.restore(answers_);
}

// `targets` is empty if the row has none to tell of. They are not in the model's unit while their
// series is still finding its own.
void Forecaster::note_targets(const schedule::Row& row, std::span<const double> targets,
                              bool is_in_unit) {
  if (targets.empty()) return;
  if (model_.deployment().model->follows_rows()) {
    for (const double target : targets)
      track_.series[row.series].unpassed.push_back({row.position, target, row.is_waiting});
  }
  // After a lasting change, answers follow their lags before any such target has been learned.
  if (!copies_ && is_in_unit) model_.allow_for(targets);
}

void Forecaster::teach(const std::vector<schedule::Row>& due) {
  for (const schedule::Row& row : due) {
    const auto sample = track_.waiting.extract({row.series, row.position});
    agenda_->teach(sample.mapped());
    track_.feed.pipeline().see(0, sample.mapped().watched);
  }
}

void Forecaster::pass(std::size_t series, std::size_t passed) {
  std::vector<Unpassed>& rows = track_.series[series].unpassed;
  auto end = rows.begin();
  for (; end != rows.end() && end->position < passed; ++end) agenda_->pass(series, *end);
  rows.erase(rows.begin(), end);
}

std::string Forecaster::time_text(double time) const {
  return track_.feed.ordering().has_calendar() ? datasets::format_time(time, true)
                                               : fmt::to_string(time);
}

std::vector<std::string> Forecaster::unanswered() const {
  std::vector<std::string> sentences;
  const auto tell = [&](std::size_t count, const char* what) {
    if (count > 0) sentences.push_back(fmt::format("{} of {} rows {}", count, counts_.rows, what));
  };
  tell(counts_.unanswered - counts_.early - counts_.overtaken,
       "lacked a time or an input, or came too soon after a gap; they got nan");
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
