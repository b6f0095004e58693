// The samples that a feed makes of its recent rows.
#include <algorithm>
#include <cmath>
#include <pipeline/feed.hpp>
#include <pipeline/free_run.hpp>
#include <set>

namespace kafbench::pipeline {

// Whether no row that a sample or its needs can reach has a blank, as is usual.
bool Feed::is_full(const Series& series) const {
  return series.full_from + kept_rows_ <= series.forgotten + times(series).size();
}

bool Feed::has_sample_in(const datasets::Table& table, const Series& series,
                         std::size_t position) const {
  const auto horizon = static_cast<std::size_t>(layout().horizon);
  const std::size_t row = position - series.forgotten;
  if (position - series.start < rules_.first_position + horizon ||
      (series.forgotten > series.start && row <= span_))
    return false;
  if (is_full(series)) return true;
  for (std::size_t k = 0; k < pipeline_.outputs().size(); ++k) {
    if (std::isnan(pipeline_.target(table, row - horizon, k).offset)) return false;
  }
  return rules_.inputs_may_be_missing || layout().has_inputs(table, row - horizon);
}

bool Feed::has_sample(std::size_t series) const {
  const Series& own = series_[series];
  return has_sample_in(own.recent, own, own.forgotten + times(own).size() - 1);
}

std::vector<std::size_t> Feed::own_inputs() const {
  std::set<std::size_t> own;
  for (const Input& input : layout().inputs) {
    if (!input.is_calendar() && !input.is_held && layout().distance(input) == 0)
      own.insert(input.column);
  }
  return {own.begin(), own.end()};
}

std::vector<std::size_t> Feed::past_inputs() const {
  if (layout().horizon <= 0) return {};
  std::vector<std::size_t> past = columns_;
  std::erase_if(
      past, [&](std::size_t column) { return places_rows(column) || layout().is_target(column); });
  for (const Input& input : layout().inputs) {
    if (input.counts_from_target && layout().distance(input) < layout().horizon)
      std::erase(past, input.column);
  }
  return past;
}

bool Feed::needs_newest_row() const {
  return std::ranges::any_of(layout().inputs, [&](const Input& input) {
    return !input.is_calendar() && !input.is_held && input.kind != Input::Kind::age &&
           !input.counts_from_target && input.lag == 0 && !places_rows(input.column);
  });
}

bool Feed::has_own_inputs(std::size_t series) const {
  return std::ranges::none_of(own_inputs(), [&](std::size_t column) {
    return std::isnan(series_[series].recent.columns[column].values.back());
  });
}

bool Feed::is_learnable(std::size_t series) const {
  const auto is_there = [&](const Cells& cells) {
    const std::vector<double>& values = series_[series].recent.columns[cells.column].values;
    for (std::size_t back = cells.nearest; back <= cells.furthest && back < values.size(); ++back) {
      if (std::isnan(values[values.size() - 1 - back])) return false;
    }
    return true;
  };
  const Series& own = series_[series];
  const std::size_t position = own.forgotten + times(own).size() - 1;
  const auto has_stand_in = [&](const Cells& cells) {
    return cells.nearest <= position &&
           own.intake.is_wild(cells.column, position - std::min(position, cells.furthest),
                              position - cells.nearest);
  };
  return layout().has_targets(own.recent, position - own.forgotten) &&
         (is_full(own) || std::ranges::all_of(rules_.needs, is_there)) &&
         (own.intake.wild.empty() || std::ranges::none_of(cells_, has_stand_in)) &&
         (layout().per_series.empty() || own.intake.unit.serves(position, layout().steps_ahead()));
}

void Feed::sample(std::size_t series, const Pipeline& scaling, Sample& made) const {
  const Series& own = series_[series];
  sample_from(own.recent, own, own.forgotten + times(own).size() - 1, scaling, made);
}

bool Feed::prepare_stand_ins(std::size_t series, std::size_t position) {
  Series& own = series_[series];
  own.stand_ins.fill(
      {own.recent, own.forgotten, lanes_, pipeline_.outputs(), time_column(), ordering_.cadence},
      position);
  return has_sample_in(own.stand_ins.table(), own, position);
}

void Feed::sample_with_stand_ins(std::size_t series, std::size_t position, const Pipeline& scaling,
                                 Sample& made) const {
  sample_from(series_[series].stand_ins.table(), series_[series], position, scaling, made);
}

Bounds Feed::limits_of(std::size_t output) const {
  if (!rules_.limits.empty()) return rules_.limits[output];
  const std::size_t lane =
      std::ranges::find(screened_, pipeline_.outputs()[output].lane) - screened_.begin();
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (const Series& series : series_) {
    if (lane == screened_.size() || series.intake.gauges[lane].count == 0) continue;
    low = std::min(low, series.intake.gauges[lane].low);
    high = std::max(high, series.intake.gauges[lane].high);
  }
  return feedback_limits(low, high);
}

bool Feed::keep_guess(std::size_t series, std::size_t position,
                      std::span<const double> predictions) {
  Series& own = series_[series];
  if (!scaled_.empty() && !own.intake.unit.rows) return false;
  StandIns::Guess guess{position};
  bool is_limited = false;
  for (std::size_t k = 0; k < predictions.size(); ++k) {
    const Bounds limits = limits_of(k);
    const double held = limits.hold(predictions[k]);
    is_limited = is_limited || is_held_by(limits, predictions[k]);
    guess.values.push_back(own.intake.unit.scaled(pipeline_, k, held));
  }
  own.stand_ins.keep(std::move(guess));
  return is_limited;
}

void Feed::sample_from(const datasets::Table& table, const Series& own, std::size_t position,
                       const Pipeline& scaling, Sample& made) const {
  const std::size_t row = position - own.forgotten - layout().horizon;
  made.bounds = layout().bounds;
  const std::size_t outputs = scaling.outputs().size();
  made.input.resize(scaling.slots().size());
  made.targets.resize(outputs);
  made.offsets.resize(outputs);
  made.factors.assign(outputs, 1);
  for (std::size_t k = 0; k < outputs; ++k) {
    const Pipeline::Aim aim = scaling.target(table, row, k);
    made.targets[k] = aim.learned;
    made.offsets[k] = aim.offset;
  }
  scaling.make_input(table, row, SIZE_MAX, made.input.data());
  scaling.read_watched(table, row, made.watched);
  if (scaled_.empty()) return;
  const std::size_t newest = layout().target_row(row);
  const std::size_t width = made.offsets.size();
  const std::size_t back = own.intake.unit.rows.value_or(0) + layout().steps_ahead() - 1 - position;
  const std::span all(own.intake.unscaled);
  own.intake.unit.restore(
      scaling, table, newest, position,
      {made.input, made.factors, made.offsets,
       back < all.size() / width ? all.subspan(back * width, width) : all.first(0)});
}

std::vector<double> Feed::targets_at(std::size_t series, std::size_t position) const {
  const Series& own = series_[series];
  if (position < own.forgotten) return {};
  const std::size_t base = layout().is_differenced() ? position - layout().steps_ahead() : position;
  std::vector<double> targets;
  for (const Output& output : pipeline_.outputs()) {
    targets.push_back(
        pipeline_.target_in_row(own.recent, position - own.forgotten, targets.size()));
    if (std::isnan(targets.back()) || own.intake.is_wild(output.lane.column, position, position) ||
        own.intake.is_wild(output.lane.column, base, base))
      return {};
  }
  return targets;
}

}  // namespace kafbench::pipeline
