// A feed to and from what a saved model keeps, which may be damaged.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <pipeline/feed.hpp>
#include <set>
#include <stdexcept>

namespace kafbench::pipeline {

namespace {

constexpr std::size_t most_positions = std::size_t{1} << 52U;  // a double can count them

}  // namespace

Feed::Feed(const State& state)
    : format_(state.format),
      ordering_(state.ordering),
      pipeline_(state.pipeline),
      rules_(state.rules) {
  find_columns();
  for (const auto& [key, forgotten, recent, intake, imaginary, ages, guesses, start] :
       state.series) {
    if (!std::isnan(std::accumulate(key.begin(), key.end(), 0.0))) places_[key] = series_.size();
    Series& series =
        series_.emplace_back(Series{key, forgotten, {}, intake, StandIns(guesses), start});
    series.full_from = forgotten + (recent.empty() ? 0 : recent.back().size());
    for (const std::vector<double>& values : recent)
      series.recent.columns.push_back({.values = values});
    for (std::size_t column = 0; column < std::min(imaginary.size(), recent.size()); ++column)
      series.recent.columns[column].imaginary = imaginary[column];
    for (std::size_t column = 0; column < std::min(ages.size(), recent.size()); ++column)
      series.recent.columns[column].ages = ages[column];
  }
  if (!is_sound()) throw std::invalid_argument("its parts do not fit together");
  count_kept_rows();
  mark_complex_columns();
  for (Series& series : series_) {
    if (series.intake.gauges.empty()) gauge_recent_rows(series);
  }
}

// They are all that an older model knows of its columns' sizes.
void Feed::gauge_recent_rows(Series& series) const {
  for (const datasets::Lane lane : screened_) {
    Gauge& gauge = series.intake.gauges.emplace_back();
    std::size_t position = series.forgotten;
    for (const double value : series.recent[lane]) gauge.take(position++, value, Screening::none);
  }
}

bool Feed::fits(const Intake& intake) const {
  const std::size_t count = screened_.size();
  const std::size_t scaled = scaled_.size();
  const std::size_t tallies = intake.unit.tallies.size();
  const auto is_full = [&](const Intake::OpenRow& row) {
    return row.values.size() == count && intake.before_open.size() == count;
  };
  return (intake.gauges.empty() || intake.gauges.size() == count) &&
         (tallies == scaled || (tallies == 0 && !intake.unit.rows)) &&
         std::ranges::all_of(intake.open, is_full);
}

Feed::State Feed::state() const {
  State state{format_, ordering_, pipeline_.state(), rules_};
  for (const Series& series : series_) {
    State::Series& kept =
        state.series.emplace_back(State::Series{series.key, series.forgotten, {}, series.intake});
    for (const datasets::Column& column : series.recent.columns) {
      kept.recent.push_back(column.values);
      if (lanes_.size() > columns_.size()) kept.imaginary.push_back(column.imaginary);
      if (!held_.empty()) kept.ages.push_back(column.ages);
    }
    kept.guesses = series.stand_ins.guesses();
    kept.start = series.start;
  }
  return state;
}

bool Feed::is_sound() const {
  constexpr std::size_t far = 1'000'000;
  const std::size_t width = format_.names.size();
  const Cadence& cadence = ordering_.cadence;
  const auto is_beyond = [&](datasets::Lane lane) { return lane.column >= width; };
  if (!pipeline_.is_sound(recent_columns()) || std::ranges::any_of(screened_, is_beyond) ||
      columns_.back() >= width || format_.spellings.size() != width ||
      (ordering_.clock && ordering_.clock->columns.empty()) || !(cadence.step > 0) ||
      cadence.longest_gap - 1 >= far || rules_.first_position >= most_positions ||
      (!rules_.limits.empty() && rules_.limits.size() != pipeline_.outputs().size()) ||
      std::ranges::any_of(rules_.limits, [](const Bounds& own) { return own.low > own.high; }))
    return false;
  const std::vector<std::size_t> targets = target_columns();
  const std::vector<std::size_t>& scaled = layout().per_series;
  if (std::set(targets.begin(), targets.end()).size() < targets.size() ||
      (!scaled.empty() && std::ranges::mismatch(targets, scaled).in1 != targets.end()))
    return false;
  return places_.size() == series_.size() &&
         std::ranges::all_of(series_, [&](const Series& series) { return is_whole(series); }) &&
         std::ranges::all_of(rules_.needs, [&](const Cells& cells) {
           return is_read(cells.column) && cells.furthest < far;
         });
}

bool Feed::is_whole(const Series& series) const {
  const auto& all = series.recent.columns;
  if (all.size() != recent_columns() || !fits(series.intake) ||
      series.key.size() != ordering_.group.size())
    return false;
  const std::size_t rows = times(series).size();
  for (std::size_t column = 0; column < all.size(); ++column) {
    const bool is_complex = std::ranges::count(lanes_, datasets::Lane{column, true}) > 0;
    if (all[column].values.size() != (is_read(column) ? rows : 0) ||
        all[column].imaginary.size() != (is_complex ? rows : 0) ||
        all[column].ages.size() != (std::ranges::binary_search(held_, column) ? rows : 0))
      return false;
  }
  const std::vector<StandIns::Guess> guesses = series.stand_ins.guesses();
  return series.forgotten < most_positions && series.start <= series.forgotten &&
         std::ranges::is_sorted(guesses, {}, &StandIns::Guess::position) &&
         std::ranges::all_of(guesses, [&](const StandIns::Guess& guess) {
           return guess.values.size() == pipeline_.outputs().size();
         });
}

}  // namespace kafbench::pipeline
