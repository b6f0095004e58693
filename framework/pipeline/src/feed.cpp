#include <fmt/chrono.h>

#include <base/names.hpp>
#include <datasets/limits.hpp>
#include <numeric>
#include <pipeline/feed.hpp>
#include <set>

namespace kafbench::pipeline {
namespace {

// So many rows may ask for forecasts, and then come again with their targets.
constexpr std::size_t most_forecasts = 20'000;
constexpr std::size_t most_positions = std::size_t{1} << 52U;  // a double can count them

}  // namespace

Feed::Feed(const Samples& samples, const Timeline& timeline,
           const std::vector<std::string>& missing, Rules rules)
    : ordering_(timeline.ordering),
      pipeline_(Pipeline(samples.layout(), *samples.prepared().table, samples.known_rows())
                    .for_one_series()),
      rules_(std::move(rules)) {
  format_.names.resize(timeline.time_column.value_or(timeline.table->columns.size()));
  const std::size_t width = format_.names.size();
  find_columns();
  format_ = datasets::RecordFormat::of(*timeline.table, columns_, missing);
  format_.names.resize(width);
  format_.spellings.resize(width);
  mark_complex_columns();
  std::erase_if(rules_.needs, [&](const Cells& cells) {
    return cells.column < time_column() && std::ranges::count(columns_, cells.column) == 0;
  });
  for (const std::size_t row : timeline.rows_in_order()) {
    if (starts_.size() == samples.starts().size()) break;
    std::vector<double> key;
    for (const std::size_t column : ordering_.group)
      key.push_back(timeline.table->columns[column].values[row]);
    starts_.try_emplace(key, samples.starts()[row % timeline.series]);
  }
  learn_month_names();
  if (timeline.widest_span == SIZE_MAX)
    ordering_.cadence.longest_gap = std::max(ordering_.cadence.longest_gap, kept_rows());
}

// The file may have ended before the year did.
void Feed::learn_month_names() {
  if (!ordering_.clock || ordering_.clock->months.empty()) return;
  std::vector<std::string>& labels = format_.spellings[ordering_.clock->columns[1]].labels;
  for (int month = 0; month < 12 && !labels.empty(); ++month) {
    const std::string name = fmt::format("{:%B}", std::tm{.tm_mon = month});
    std::string capitals = name;
    for (char& c : capitals) c = static_cast<char>(std::toupper(c));
    for (const std::string& whole : {name, capitals, base::lower_case(name)}) {
      for (const std::string& label : {whole, whole.substr(0, 3)}) {
        if (std::ranges::count(labels, label) > 0) continue;
        labels.push_back(label);
        ordering_.clock->months.push_back(month + 1);
      }
    }
  }
}

Feed::Feed(const State& state)
    : format_(state.format),
      ordering_(state.ordering),
      pipeline_(state.pipeline),
      rules_(state.rules) {
  find_columns();
  for (const auto& [key, forgotten, recent, intake, imaginary] : state.series) {
    if (!std::isnan(std::accumulate(key.begin(), key.end(), 0.0))) places_[key] = series_.size();
    Series& series = series_.emplace_back(Series{key, forgotten, {}, intake});
    for (const std::vector<double>& values : recent)
      series.recent.columns.push_back({.values = values});
    for (std::size_t column = 0; column < std::min(imaginary.size(), recent.size()); ++column)
      series.recent.columns[column].imaginary = imaginary[column];
  }
  if (!is_sound()) throw std::invalid_argument("its parts do not fit together");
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

std::size_t Feed::recent_columns() const {
  return time_column() +
         (ordering_.clock && ordering_.clock->zone == Clock::Zone::calendar ? 2 : 1);
}

Feed::State Feed::state() const {
  State state{format_, ordering_, pipeline_.state(), rules_};
  for (const Series& series : series_) {
    State::Series& kept =
        state.series.emplace_back(State::Series{series.key, series.forgotten, {}, series.intake});
    for (const datasets::Column& column : series.recent.columns) {
      kept.recent.push_back(column.values);
      if (lanes_.size() > columns_.size()) kept.imaginary.push_back(column.imaginary);
    }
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
      cadence.longest_gap - 1 >= far || rules_.first_position >= most_positions)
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
        all[column].imaginary.size() != (is_complex ? rows : 0))
      return false;
  }
  return series.forgotten < most_positions;
}

bool Feed::is_read(std::size_t column) const {
  return (column >= time_column() && column < recent_columns()) ||
         std::ranges::binary_search(columns_, column);
}

void Feed::find_columns() {
  std::set<std::size_t> used;
  for (const Input& input : layout().inputs) used.insert(input.column);
  used.erase(used.lower_bound(time_column()), used.end());
  for (const Target& target : layout().targets) used.insert(target.column);
  if (ordering_.clock)
    used.insert(ordering_.clock->columns.begin(), ordering_.clock->columns.end());
  used.insert(ordering_.group.begin(), ordering_.group.end());
  columns_.assign(used.begin(), used.end());
  lanes_ = layout().lanes_of(columns_);
  screened_ = layout().lanes_of(layout().screened_columns());
  scaled_ = layout().lanes_of(layout().per_series);
  cells_ = layout().cells();
}

// The layout says which they are. A real target counts as one if its truth was complex.
void Feed::mark_complex_columns() {
  for (const datasets::Lane lane : lanes_)
    format_.spellings[lane.column].is_complex = lane.is_imaginary;
}

std::vector<double> Feed::blank_row() const {
  const std::size_t width = time_column();
  std::vector<double> row(width + 1 + (lanes_.size() > columns_.size() ? width : 0),
                          datasets::no_value);
  row[width] = 0;
  return row;
}

bool Feed::has_targets(std::span<const double> row) const {
  return std::ranges::none_of(layout().targets,
                              [&](const Target& target) { return std::isnan(row[target.column]); });
}

std::size_t Feed::kept_rows() const {
  std::size_t span = layout().span();
  for (const Cells& cells : rules_.needs) span = std::max(span, cells.furthest);
  if (const auto& lags = layout().local_lags) span += lags->most_rows();
  return span + layout().steps_ahead() + 2;
}

std::string Feed::name_of(std::size_t series) const {
  std::string name;
  for (std::size_t i = 0; i < ordering_.group.size(); ++i)
    name += series_name(series_[series].key[i], format_.spellings[ordering_.group[i]].labels);
  return name;
}

double Feed::time_of(std::span<const double> row) const {
  if (!ordering_.clock) return 0;
  std::array<double, 6> parts{};  // from the year to the second
  const std::size_t count = std::min(parts.size(), ordering_.clock->columns.size());
  for (std::size_t i = 0; i < count; ++i) parts.at(i) = row[ordering_.clock->columns[i]];
  return ordering_.clock->time({parts.data(), count}) +
         (ordering_.clock->zone == Clock::Zone::whole ? zone_of(row) : 0);
}

double Feed::zone_of(std::span<const double> row) const {
  return row.size() > time_column() ? row[time_column()] : 0;
}

bool Feed::has_new_key(std::span<const double> row) const {
  return std::ranges::any_of(ordering_.group, [&](std::size_t column) {
    const datasets::Spelling& spelling = format_.spellings[column];
    return spelling.kind == datasets::Content::labels &&
           row[column] >= static_cast<double>(spelling.labels.size());
  });
}

std::optional<std::size_t> Feed::series_of(std::span<const double> row) {
  std::vector<double> key;
  for (const std::size_t column : ordering_.group) key.push_back(row[column]);
  if (std::isnan(std::accumulate(key.begin(), key.end(), time_of(row)))) return std::nullopt;
  if (const auto found = places_.find(key); found != places_.end()) return found->second;
  if (series_.size() == datasets::limits::labels)
    throw datasets::DataError(
        fmt::format("this is a new series, and the limit is {}", datasets::limits::labels));
  Series& series = series_.emplace_back(Series{key});
  series.recent.columns.resize(recent_columns());
  if (auto start = starts_.extract(key))
    series.intake = {std::move(start.mapped().gauges), std::move(start.mapped().unit)};
  series.intake.gauges.resize(screened_.size());
  return places_[key] = series_.size() - 1;
}

void Feed::resize(Series& series, std::size_t rows) const {
  for (const datasets::Lane lane : lanes_) series.recent[lane].resize(rows, datasets::no_value);
  for (std::size_t column = time_column(); column < recent_columns(); ++column)
    series.recent.columns[column].values.resize(rows, datasets::no_value);
}

void Feed::forget_old_rows(Series& series) const {
  const std::size_t rows = times(series).size();
  const std::size_t kept = kept_rows();
  if (rows < 2 * kept + 64 ||
      (!layout().has_targets(series.recent, rows - 1) && rows < most_forecasts + 2 * kept))
    return;
  const auto count = static_cast<std::ptrdiff_t>(rows - kept);
  for (datasets::Column& column : series.recent.columns) {
    for (std::vector<double>* lane : {&column.values, &column.imaginary}) {
      if (!lane->empty()) lane->erase(lane->begin(), lane->begin() + count);
    }
  }
  series.forgotten += count;
  series.intake.forget(series.forgotten);
}

// Forecasts for this time or later give way, and so do the empty rows before them.
std::size_t Feed::rows_that_stay(const Series& series, double time) const {
  const std::vector<double>& own = times(series);
  std::size_t rows = own.size();
  while (rows > 0 && !layout().has_targets(series.recent, rows - 1) &&
         (std::isnan(own[rows - 1]) || ordering_.cadence.is_same_step(own[rows - 1], time)))
    --rows;
  return rows;
}

Feed::Room Feed::room_for(std::size_t series, double time) const {
  if (!ordering_.has_steps()) return {true, datasets::no_value};
  const Series& own = series_[series];
  const std::size_t rows = rows_that_stay(own, time);
  if (rows > 0)
    return {ordering_.cadence.can_follow(times(own)[rows - 1], time), times(own)[rows - 1]};
  if (own.forgotten == 0) return {true, datasets::no_value};
  return {false, times(own).empty() ? time : times(own).back()};
}

Feed::Added Feed::add(std::size_t series, double time, std::span<const double> row,
                      bool is_replayed) {
  Intake::Screen screen{screened_, layout().target_lanes(),
                        layout().skips_outliers ? Screening::wild : Screening::absurd};
  Series& own = series_[series];
  if (ordering_.has_steps()) resize(own, rows_that_stay(own, time));
  own.intake.go_back(own.forgotten + times(own).size(), screen);
  forget_old_rows(own);
  const std::size_t rows = times(own).size();
  const bool may_have_gap = ordering_.has_steps() && rows > 0;
  resize(own, rows + (may_have_gap ? ordering_.cadence.rows_apart(times(own).back(), time) : 1));
  const std::size_t position = own.forgotten + times(own).size() - 1;
  const auto cell = [&](datasets::Lane lane) -> double& { return own.recent[lane].back(); };
  for (const datasets::Lane lane : lanes_) cell(lane) = row[place_of(lane)];
  cell({recent_columns() - 1}) = time + zone_of(row);
  cell({time_column()}) = time;

  given_.clear();
  for (const datasets::Lane lane : screened_) given_.push_back(cell(lane));
  values_.resize(given_.size());
  if (is_replayed && !layout().skips_outliers) screen.screening = Screening::none;
  const bool is_open = ordering_.has_steps() && !has_targets(row);
  Added added{position, own.intake.take(position, given_, values_, screen, is_open)};
  for (std::size_t i = 0; i < screened_.size(); ++i) cell(screened_[i]) = values_[i];
  if (!scaled_.empty()) bring_to_unit(own);
  return added;
}

// The newest row, or all the recent ones if that row settles the unit.
void Feed::bring_to_unit(Series& series) const {
  SeriesUnit& unit = series.intake.unit;
  const std::size_t rows = times(series).size();
  if (!unit.rows && layout().has_targets(series.recent, rows - 1)) {
    std::vector<double> newest;
    for (const datasets::Lane lane : scaled_) newest.push_back(series.recent[lane].back());
    unit.see(newest);
  }
  const bool settles = unit.settle(series.forgotten + rows, scaled_);
  std::vector<double>& unscaled = series.intake.unscaled;
  for (std::size_t back = 0; settles && back <= layout().steps_ahead(); ++back) {
    for (const Output& output : pipeline_.outputs())
      unscaled.push_back(back < rows ? series.recent.at(output.lane, rows - 1 - back)
                                     : datasets::no_value);
  }
  if (unit.serves(series.forgotten, layout().steps_ahead())) unscaled.clear();
  const std::size_t first = settles ? 0 : rows - 1;
  for (std::size_t i = 0; unit.rows && i < scaled_.size(); ++i) {
    for (double& value : std::span(series.recent[scaled_[i]]).subspan(first))
      value = unit.tallies[i].scaled(value);
  }
}

bool Feed::has_sample(std::size_t series) const {
  const Series& own = series_[series];
  const auto horizon = static_cast<std::size_t>(layout().horizon);
  const std::size_t newest = times(own).size() - 1;
  if (own.forgotten + newest < rules_.first_position + horizon ||
      (own.forgotten > 0 && newest < layout().span()))
    return false;
  for (std::size_t k = 0; k < pipeline_.outputs().size(); ++k) {
    if (std::isnan(pipeline_.target(own.recent, newest - horizon, k).offset)) return false;
  }
  return rules_.inputs_may_be_missing || layout().has_inputs(own.recent, newest - horizon);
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
         std::ranges::all_of(rules_.needs, is_there) &&
         (own.intake.wild.empty() || std::ranges::none_of(cells_, has_stand_in)) &&
         (layout().per_series.empty() || own.intake.unit.serves(position, layout().steps_ahead()));
}

void Feed::sample(std::size_t series, const Pipeline& scaling, Sample& made) const {
  const Series& own = series_[series];
  const std::size_t row = times(own).size() - 1 - layout().horizon;
  const std::size_t outputs = scaling.outputs().size();
  made.input.resize(scaling.slots().size());
  made.targets.resize(outputs);
  made.offsets.resize(outputs);
  made.factors.assign(outputs, 1);
  for (std::size_t k = 0; k < outputs; ++k) {
    const Pipeline::Aim aim = scaling.target(own.recent, row, k);
    made.targets[k] = aim.learned;
    made.offsets[k] = aim.offset;
  }
  scaling.make_input(own.recent, row, SIZE_MAX, made.input.data());
  scaling.read_watched(own.recent, row, made.watched);
  if (scaled_.empty()) return;
  const std::size_t newest = layout().target_row(row);
  const std::size_t position = own.forgotten + newest;
  const std::size_t width = made.offsets.size();
  const std::size_t back = own.intake.unit.rows.value_or(0) + layout().steps_ahead() - 1 - position;
  const std::span all(own.intake.unscaled);
  own.intake.unit.restore(
      scaling, own.recent, newest, position,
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
