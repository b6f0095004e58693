// The names here are those of the file, and must stay when a member is renamed. A new field is
// base::Later or optional. If an older kafbench would go wrong without it, raise track_version too.
#include "track_file.hpp"

#include <base/json_fields.hpp>

namespace kafbench {

template <>
inline constexpr std::array base::spellings<datasets::Content>{"numbers", "labels", "dates",
                                                               "times of day", "prose"};
template <>
inline constexpr std::array base::spellings<datasets::DateOrder>{"day first", "month first",
                                                                 "year first", "time of day"};
template <>
inline constexpr std::array base::spellings<pipeline::Clock::Start>{"number", "dates", "unix time",
                                                                    "digits", "year",  "days"};
template <>
inline constexpr std::array base::spellings<pipeline::Clock::Zone>{"none", "calendar", "whole"};
template <>
inline constexpr std::array base::spellings<pipeline::Clock::Hours>{"seconds", "decimal", "dotted",
                                                                    "packed"};
template <>
inline constexpr std::array base::spellings<pipeline::Input::Kind>{
    "value", "change", "level", "sine", "cosine", "weekend", "day of the month", "age"};
template <>
inline constexpr std::array base::spellings<pipeline::Difference>{"none", "all", "target"};
template <>
inline constexpr std::array base::spellings<pipeline::Center>{"none", "mean", "median"};
template <>
inline constexpr std::array base::spellings<pipeline::Rescaling>{"never", "at once",
                                                                 "once learned"};

namespace {

// One that only some models need. It is left out while it is blank, so other
// models are written as they always were.
template <class Field, class Member>
void rare_field(Field& field, const char* name, Member& member) {
  if (!std::is_same_v<Field, base::JsonWriter> || member != Member())
    field(name, base::Later{member});
}

// A number for each output. A single one has a name of its own, and is no list.
void output_field(auto& field, const char* one, const char* several, std::vector<double>& numbers) {
  if (numbers.size() != 1) field(several, base::Later{numbers});
  if (numbers.size() > 1) return;
  numbers.resize(1);
  field(one, numbers[0]);
}

}  // namespace

namespace datasets {

// As text, which is empty for none.
void mark_field(auto& field, const char* name, char& mark) {
  std::string text(mark == 0 ? 0 : 1, mark);
  field(name, text);
  mark = text[0];
}

void fields(auto& field, Spelling& spelling) {
  field("kind", spelling.kind);
  field("order", spelling.order);
  field("ignores_zone", spelling.ignores_zone);
  field("is_key", spelling.is_key);
  field("labels", spelling.labels);
  mark_field(field, "decimal", spelling.decimal);
  field("unit", base::Later{spelling.unit});
  field("zone", spelling.zone);
  field("groups_thousands", spelling.groups_thousands);
  field("order_mark", spelling.order_mark);
}

void fields(auto& field, Dialect& dialect) {
  field("lines_above_data", dialect.lines_above_data);
  field("has_joined_names", dialect.has_joined_names);
  mark_field(field, "separator", dialect.separator);
}

void fields(auto& field, RecordFormat& format) {
  field("dialect", format.dialect);
  field("names", format.names);
  field("spellings", format.spellings);
  field("missing", format.missing);
}

}  // namespace datasets

namespace pipeline {

void fields(auto& field, Clock& clock) {
  field("columns", clock.columns);
  field("start", clock.start);
  field("unit", clock.unit);
  field("hours", clock.hours);
  field("months", clock.months);
  field("zone", base::Later{clock.zone});
}

void fields(auto& field, Closures::Stretch& stretch) {
  field("start", stretch.start);
  field("end", stretch.end);
}

void fields(auto& field, Closures& closures) {
  field("origin", closures.origin);
  field("stretches", closures.stretches);
}

void fields(auto& field, Cadence& cadence) {
  field("step", cadence.step);
  field("in_months", cadence.in_months);
  field("is_regular", cadence.is_regular);
  field("closed_days", cadence.closed_days);
  field("longest_gap", cadence.longest_gap);
  field("closures", base::Later{cadence.closures});
  field("restarts", base::Later{cadence.restarts});
}

void fields(auto& field, Ordering& ordering) {
  field("clock", ordering.clock);
  field("group", ordering.group);
  field("cadence", ordering.cadence);
  field("has_repeats", ordering.has_repeats);
}

void fields(auto& field, Input& input) {
  field("name", input.name);
  field("column", input.column);
  field("lag", input.lag);
  field("kind", input.kind);
  field("constant", input.constant);
  field("weight", input.weight);
  rare_field(field, "is_complex", input.is_complex);
  rare_field(field, "counts_from_target", input.counts_from_target);
  rare_field(field, "is_held", input.is_held);
}

// JSON has no infinity, so an open end is null.
void fields(auto& field, Bounds& bounds) {
  field("low", bounds.low);
  field("high", bounds.high);
  bounds = {std::fmax(bounds.low, -HUGE_VAL), std::fmin(bounds.high, HUGE_VAL)};
}

void fields(auto& field, Target& target) {
  field("column", target.column);
  field("is_complex", target.is_complex);
}

void fields(auto& field, LocalLags& lags) {
  field("time_column", lags.time_column);
  field("step", lags.step);
}

void fields(auto& field, Layout& layout) {
  field("inputs", layout.inputs);
  std::vector<Target> targets = layout.is_plain() ? std::vector<Target>() : layout.targets;
  rare_field(field, "targets", targets);
  if (targets.empty()) {
    field("target", layout.targets[0].column);
  } else {
    layout.targets = targets;
  }
  field("embedding", layout.embedding);
  field("horizon", layout.horizon);
  field("difference", layout.difference);
  field("standardize", layout.standardize);
  field("center", layout.center);
  field("rescaling", layout.rescaling);
  field("skips_outliers", base::Later{layout.skips_outliers});
  field("per_series", base::Later{layout.per_series});
  field("local_lags", layout.local_lags);
  rare_field(field, "is_complex", layout.is_complex);
  rare_field(field, "delay", layout.delay);
  rare_field(field, "given", layout.given);
  rare_field(field, "bounds", layout.bounds);
  rare_field(field, "screens_apart", layout.screens_apart);
}

void fields(auto& field, Standardizer::State& standardizer) {
  field("mean", standardizer.mean);
  field("spread", standardizer.spread);
  field("reach", standardizer.reach);
  field("distance", standardizer.distance);
}

void fields(auto& field, Pipeline::State& pipeline) {
  field("layout", pipeline.layout);
  field("standardizers", pipeline.standardizers);
  output_field(field, "center", "centers", pipeline.centers);
}

void fields(auto& field, Cells& cells) {
  field("column", cells.column);
  field("nearest", cells.nearest);
  field("furthest", cells.furthest);
}

void fields(auto& field, Magnitude& magnitude) {
  field("largest", magnitude.largest);
  field("seen", magnitude.seen);
  field("absurd", magnitude.absurd);
  field("calm", magnitude.calm);
}

void fields(auto& field, Gauge& gauge) {
  field("magnitude", gauge.magnitude);
  field("count", gauge.count);
  field("moves", gauge.moves);
  field("low", gauge.low);
  field("high", gauge.high);
  field("step", gauge.step);
  field("last", gauge.last);
  field("last_position", gauge.last_position);
  field("held", gauge.held);
  field("crowd", gauge.crowd);
  field("least_jump", gauge.least_jump);
  field("crowd_position", gauge.crowd_position);
}

void fields(auto& field, WildCell& cell) {
  field("position", cell.row);
  field("column", cell.column);
  field("value", cell.value);
  rare_field(field, "is_imaginary", cell.is_imaginary);
}

void fields(auto& field, SeriesUnit::Tally& tally) {
  field("count", tally.count);
  field("mean", tally.mean);
  field("squared_steps", tally.squared_steps);
  field("last", tally.last);
}

void fields(auto& field, SeriesUnit& unit) {
  field("tallies", unit.tallies);
  field("rows", unit.rows);
}

void fields(auto& field, Intake::OpenRow& row) {
  field("position", row.position);
  field("values", row.values);
}

void fields(auto& field, Intake& intake) {
  field("gauges", intake.gauges);
  field("unit", intake.unit);
  field("wild", intake.wild);
  field("open", intake.open);
  field("before_open", intake.before_open);
  field("unscaled", base::Later{intake.unscaled});
}

void fields(auto& field, Feed::Rules& rules) {
  field("first_position", rules.first_position);
  field("inputs_may_be_missing", rules.inputs_may_be_missing);
  field("needs", rules.needs);
  rare_field(field, "limits", rules.limits);
}

void fields(auto& field, StandIns::Guess& guess) {
  field("position", guess.position);
  field("values", guess.values);
}

void fields(auto& field, Feed::State::Series& series) {
  field("key", series.key);
  field("forgotten", series.forgotten);
  field("recent", series.recent);
  field("intake", base::Later{series.intake});
  rare_field(field, "imaginary", series.imaginary);
  rare_field(field, "ages", series.ages);
  field("guesses", base::Later{series.guesses});
  rare_field(field, "start", series.start);
}

void fields(auto& field, Feed::State& feed) {
  field("format", feed.format);
  field("ordering", feed.ordering);
  field("pipeline", feed.pipeline);
  field("rules", feed.rules);
  field("series", feed.series);
}

}  // namespace pipeline

namespace schedule {

void fields(auto& field, Intervals::Error& error) {
  field("position", error.position);
  field("size", error.size);
  field("half_width", error.half_width);
}

void fields(auto& field, Intervals::Lane& lane) {
  field("errors", lane.width.errors);
  field("size", lane.width.size);
  field("stretch", lane.width.stretch);
  field("waiting", lane.waiting);
}

constexpr int intervals_version = 1;

void fields(auto& field, Intervals::State& intervals) {
  int version = intervals_version;
  field("format_version", version);
  field("level", intervals.level);
  field("lanes", intervals.lanes);
}

void fields(auto& field, Row& row) {
  field("series", row.series);
  field("position", row.position);
  field("time", row.time);
  field("is_waiting", row.is_waiting);
}

void fields(auto& field, Schedule::Series& series) {
  field("name", series.name);
  field("closed", series.closed);
  field("learned", series.learned);
  field("turn", series.turn);
}

void fields(auto& field, Schedule::State& schedule) {
  field("series", schedule.series);
  field("rows", schedule.rows);
  field("learned_to", schedule.learned_to);
  field("turn", schedule.turn);
  field("rows_in_turn", schedule.rows_in_turn);
}

}  // namespace schedule

namespace deploy {

// The usual task needs only version 3, and on real inputs and one real target only version 2.
constexpr int track_version = 4;

void fields(auto& field, Waiting& sample) {
  field("series", sample.series);
  field("position", sample.position);
  field("input", sample.input);
  field("watched", sample.watched);
  output_field(field, "target", "targets", sample.targets);
}

void fields(auto& field, Unpassed& row) {
  field("position", row.position);
  field("target", row.target);
  field("is_taught", row.is_taught);
}

void fields(auto& field, AskedRows::Row& row) {
  field("time", row.time);
  field("values", row.values);
}

void fields(auto& field, Track::Series& series) {
  field("settled", series.settled);
  field("unpassed", series.unpassed);
  AskedRows::State asked = series.asked.state();
  field("asked", base::Later{asked.rows});
  rare_field(field, "entered", asked.entered);
  series.asked = AskedRows(asked);
}

void fields(auto& field, Track::State& track) {
  const pipeline::Layout& layout = track.feed.pipeline.layout;
  int version = layout.is_plain() ? 2 : 3;
  if (!has_usual_task(layout, track.is_frozen)) version = track_version;
  field("format_version", version);
  field("feed", track.feed);
  field("schedule", track.schedule);
  field("series", track.series);
  field("waiting", track.waiting);
  field("latest", track.latest);
  field("held_row", track.held_row);
  rare_field(field, "is_frozen", track.is_frozen);
}

namespace {

std::string as_json(auto& state) {
  std::string text;
  const std::function put = [&](std::string_view piece) { text += piece; };
  base::JsonWriter(put).write(state);
  return text;
}

}  // namespace

bool has_usual_task(const pipeline::Layout& layout, bool is_frozen) {
  return !is_frozen && layout.delay == 0 && layout.given == 0 && layout.bounds.is_open() &&
         layout.rescaling != pipeline::Rescaling::never &&
         std::ranges::none_of(layout.inputs, [](const pipeline::Input& input) {
           return input.counts_from_target || input.is_held ||
                  input.kind > pipeline::Input::Kind::weekend;
         });
}

std::string write_track(Track::State&& state) { return as_json(state); }

Track::State read_track(std::string_view text) {
  Track::State state;
  base::read_versioned(text, track_version, state);
  return state;
}

std::string write_intervals(schedule::Intervals::State state) { return as_json(state); }

schedule::Intervals::State read_intervals(std::string_view text) {
  schedule::Intervals::State state;
  base::read_versioned(text, schedule::intervals_version, state);
  return state;
}

}  // namespace deploy
}  // namespace kafbench
