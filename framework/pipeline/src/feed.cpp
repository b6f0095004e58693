#include <fmt/chrono.h>

#include <base/names.hpp>
#include <datasets/limits.hpp>
#include <numeric>
#include <pipeline/feed.hpp>
#include <pipeline/holds.hpp>
#include <set>

namespace kafbench::pipeline {
namespace {

// So many rows may ask for forecasts, and then come again with their targets.
constexpr std::size_t most_forecasts = 20'000;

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
  count_kept_rows();
  if (timeline.widest_span == SIZE_MAX)
    ordering_.cadence.longest_gap = std::max(ordering_.cadence.longest_gap, kept_rows_);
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

std::size_t Feed::recent_columns() const {
  return time_column() +
         (ordering_.clock && ordering_.clock->zone == Clock::Zone::calendar ? 2 : 1);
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
  held_ = held_columns(layout());
  target_lanes_ = layout().target_lanes();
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

bool Feed::places_rows(std::size_t column) const {
  return std::ranges::count(ordering_.group, column) > 0 ||
         (ordering_.clock && std::ranges::count(ordering_.clock->columns, column) > 0);
}

bool Feed::has_only_targets(std::span<const double> row) const {
  bool has_one = false;
  for (const std::size_t column : columns_) {
    if (std::isnan(row[column]) || places_rows(column)) continue;
    if (!layout().is_target(column)) return false;
    has_one = true;
  }
  return has_one;
}

void Feed::complete(std::span<double> row, std::span<const double> other) const {
  // An imaginary part follows its real part.
  bool is_blank = false;
  for (const datasets::Lane lane : lanes_) {
    if (!lane.is_imaginary) is_blank = std::isnan(row[lane.column]);
    if (is_blank) row[place_of(lane)] = other[place_of(lane)];
  }
}

void Feed::read_targets(std::span<const double> row, std::vector<double>& targets) const {
  targets.clear();
  for (const auto& [target, lane] : pipeline_.outputs())
    targets.push_back(
        lane.is_imaginary && !layout().targets[target].is_complex ? 0 : row[place_of(lane)]);
}

void Feed::count_kept_rows() {
  std::size_t span = span_ = layout().span();
  for (const Cells& cells : rules_.needs) span = std::max(span, cells.furthest);
  if (const auto& lags = layout().local_lags) span += lags->most_rows();
  kept_rows_ = span + layout().steps_ahead() + 2;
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
  if (ordering_.group.empty() && !series_.empty()) return 0;
  std::vector<double> key;
  for (const std::size_t column : ordering_.group) key.push_back(row[column]);
  if (std::isnan(std::accumulate(key.begin(), key.end(), 0.0))) return std::nullopt;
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
  const auto fit = [rows](std::vector<double>& values) {
    // Mostly it grows by one, which resize() is slow at.
    values.size() + 1 == rows ? values.push_back(double{datasets::no_value})
                              : values.resize(rows, datasets::no_value);
  };
  for (const datasets::Lane lane : lanes_) fit(series.recent[lane]);
  for (std::size_t column = time_column(); column < recent_columns(); ++column)
    fit(series.recent.columns[column].values);
  for (const std::size_t column : held_) {
    std::vector<std::uint32_t>& ages = series.recent.columns[column].ages;
    while (ages.size() < rows)
      ages.push_back(next_age(ages.empty() ? no_age : ages.back(), datasets::no_value));
    ages.resize(rows);
  }
}

// This row is about to be the first, which no lag reaches. Where it is blank, it takes the last
// value before it, for last() and for stand-ins.
void Feed::carry_over(Series& series, std::size_t row) const {
  const bool parts_recordings = ordering_.cadence.restarts && std::isnan(times(series)[row]);
  for (const datasets::Lane lane : lanes_) {
    if (!std::ranges::binary_search(held_, lane.column) &&
        (parts_recordings || layout().is_target(lane.column)))
      continue;
    std::vector<double>& values = series.recent[lane];
    for (std::size_t back = row; std::isnan(values[row]) && back-- > 0;) values[row] = values[back];
  }
}

void Feed::forget_old_rows(Series& series) const {
  const std::size_t rows = times(series).size();
  const std::size_t kept = kept_rows_;
  if (rows < 2 * kept + 64 ||
      (!layout().has_targets(series.recent, rows - 1) && rows < most_forecasts + 2 * kept))
    return;
  const auto count = static_cast<std::ptrdiff_t>(rows - kept);
  carry_over(series, count);
  for (datasets::Column& column : series.recent.columns) {
    if (!column.ages.empty()) column.ages.erase(column.ages.begin(), column.ages.begin() + count);
    for (std::vector<double>* lane : {&column.values, &column.imaginary}) {
      if (!lane->empty()) lane->erase(lane->begin(), lane->begin() + count);
    }
  }
  series.forgotten += count;
  series.intake.forget(series.forgotten);
  series.stand_ins.forget(series.forgotten);
}

void Feed::start_record() {
  for (Series& series : series_) {
    // Positions go on, and leave room for every target to arrive.
    series.start = series.forgotten += times(series).size() + layout().steps_ahead();
    resize(series, 0);
    series.intake.forget(series.start);
    series.stand_ins.forget(series.start);
  }
  if (layout().given > 0)
    rules_.first_position =
        layout().steps_ahead() - std::min<std::size_t>(layout().steps_ahead(), layout().horizon);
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
  if (own.forgotten == own.start) return {true, datasets::no_value};
  return {false, times(own).empty() ? time : times(own).back()};
}

Feed::Added Feed::add(std::size_t series, double time, std::span<const double> row,
                      bool is_replayed) {
  Intake::Screen rule{screened_, target_lanes_,
                      layout().skips_outliers ? Screening::wild : Screening::absurd,
                      layout().screens_apart};
  Series& own = series_[series];
  if (const std::size_t stay = ordering_.has_steps() ? rows_that_stay(own, time) : SIZE_MAX;
      stay < times(own).size())
    resize(own, stay);
  own.intake.go_back(own.forgotten + times(own).size(), rule);
  own.stand_ins.outdate(own.forgotten + times(own).size());
  forget_old_rows(own);
  const std::size_t rows = times(own).size();
  const bool may_have_gap = ordering_.has_steps() && rows > 0;
  resize(own, rows + (may_have_gap ? ordering_.cadence.rows_apart(times(own).back(), time) : 1));
  const std::size_t position = own.forgotten + times(own).size() - 1;
  const auto cell = [&](datasets::Lane lane) -> double& { return own.recent[lane].back(); };
  for (const datasets::Lane lane : lanes_) cell(lane) = row[place_of(lane)];
  cell({recent_columns() - 1}) = time + zone_of(row);
  cell({time_column()}) = time;

  Added added{position, times(own).size() - rows - 1};
  if (added.empty_rows > 0) own.full_from = position;
  for (const std::size_t column : columns_) {
    if (std::isnan(row[column])) own.full_from = position + 1;
  }
  for (const std::size_t column : held_) {
    if (!std::isnan(row[column])) own.recent.columns[column].ages.back() = 0;
  }
  if (is_replayed && !layout().skips_outliers) rule.screening = Screening::none;
  screen(own, added, rule, ordering_.has_steps() && !has_targets(row));
  if (!scaled_.empty()) bring_to_unit(own);
  return added;
}

// The newest row.
void Feed::screen(Series& series, Added& added, const Intake::Screen& screen, bool is_open) {
  given_.clear();
  for (const datasets::Lane lane : screened_) given_.push_back(series.recent[lane].back());
  values_.resize(given_.size());
  if (series.start > 0) start_afresh(series.intake.gauges, series.start, given_);
  added.wild = series.intake.take(added.position, given_, values_, screen, is_open);
  for (std::size_t i = 0; i < screened_.size(); ++i)
    series.recent[screened_[i]].back() = values_[i];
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
  series.stand_ins.outdate(series.forgotten + first);
  for (std::size_t i = 0; unit.rows && i < scaled_.size(); ++i) {
    for (double& value : std::span(series.recent[scaled_[i]]).subspan(first))
      value = unit.tallies[i].scaled(value);
  }
}

}  // namespace kafbench::pipeline
