#include <fmt/chrono.h>

#include <base/names.hpp>
#include <cereal/archives/portable_binary.hpp>
#include <cereal/types/common.hpp>
#include <cereal/types/deque.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <datasets/limits.hpp>
#include <numeric>
#include <pipeline/feed.hpp>
#include <set>
#include <sstream>

namespace kafbench::datasets {

void serialize(auto& archive, Spelling& spelling) {
  auto& [kind, decimal, order, ignores_zone, is_key, labels] = spelling;
  archive(kind, decimal, order, ignores_zone, is_key, labels);
}

void serialize(auto& archive, RecordFormat& format) {
  auto& [dialect, names, spellings, missing] = format;
  auto& [separator, lines_above_data, has_joined_names] = dialect;
  archive(separator, lines_above_data, has_joined_names, names, spellings, missing);
}

}  // namespace kafbench::datasets

namespace kafbench::pipeline {
namespace {

// Of all that serialize() reaches. Stored models must keep opening, so go on reading the old ones.
constexpr std::uint32_t feed_version = 1;
// So many rows may ask for forecasts, and then come again with their targets.
constexpr std::size_t most_forecasts = 20'000;

}  // namespace

void Feed::Series::serialize(auto& archive) {
  std::size_t columns = recent.columns.size();
  archive(forgotten, columns);
  if (columns > datasets::limits::columns + 1) throw cereal::Exception("too many columns");
  recent.columns.resize(columns);
  for (datasets::Column& column : recent.columns) archive(column.values);
}

void Feed::serialize(auto& archive) {
  archive(format_, ordering_, pipeline_, delay_, first_position_, known_, inputs_may_be_missing_,
          places_, series_, samples_, waiting_);
}

Feed::Feed(const Samples& samples, const Timeline& timeline,
           const std::vector<std::string>& missing, bool inputs_may_be_missing)
    : ordering_(timeline.ordering),
      pipeline_(
          Pipeline(samples.layout(), *samples.table(), samples.known_rows()).for_one_series()),
      delay_(samples.layout().delay()),
      first_position_(samples.rows()->front() / timeline.series),
      known_(samples.known()),
      inputs_may_be_missing_(inputs_may_be_missing) {
  format_.names.resize(timeline.time_column.value_or(timeline.table->columns.size()));
  const std::size_t width = format_.names.size();
  format_ = datasets::RecordFormat::of(*timeline.table, columns(), missing);
  format_.names.resize(width);
  format_.spellings.resize(width);
  kept_columns_ = columns();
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

Feed::Feed(const std::string& bytes) {
  try {
    std::istringstream stream(bytes);
    cereal::PortableBinaryInputArchive archive(stream);
    std::uint32_t version = 0;
    archive(version);
    if (version > feed_version)
      throw std::range_error("its pipeline is from a newer kafbench; upgrade kafbench");
    serialize(archive);
    if (is_sound()) {
      kept_columns_ = columns();
      return;
    }
  } catch (const std::range_error&) {
    throw;
  } catch (const std::exception&) {
    // It is cut short, or has a length that cannot be.
  }
  throw std::runtime_error("its pipeline is damaged");
}

std::string Feed::save() {
  std::ostringstream bytes;
  cereal::PortableBinaryOutputArchive archive(bytes);
  archive(feed_version);
  serialize(archive);
  return std::move(bytes).str();
}

bool Feed::is_sound() const {
  const std::size_t width = format_.names.size();
  if (!pipeline_.is_sound(width + 1) || layout().target >= width ||
      format_.spellings.size() != width || (ordering_.clock && ordering_.clock->columns.empty()))
    return false;
  const std::vector<std::size_t> used = columns();
  const auto is_whole = [&](const Series& series) {
    const auto& all = series.recent.columns;
    return all.size() == width + 1 && std::ranges::all_of(used, [&](std::size_t column) {
             return all[column].values.size() == all.back().values.size();
           });
  };
  return used.back() < width && std::ranges::all_of(series_, is_whole) &&
         std::ranges::all_of(places_, [&](auto place) { return place.second < series_.size(); }) &&
         std::ranges::all_of(waiting_, [&](const Lesson& lesson) {
           return lesson.input.size() == layout().dimension();
         });
}

std::vector<std::size_t> Feed::columns() const {
  std::set<std::size_t> used{layout().target};
  for (const Input& input : layout().inputs) used.insert(input.column);
  used.erase(time_column());
  if (ordering_.clock)
    used.insert(ordering_.clock->columns.begin(), ordering_.clock->columns.end());
  used.insert(ordering_.group.begin(), ordering_.group.end());
  return {used.begin(), used.end()};
}

std::size_t Feed::find_series(const std::vector<double>& key) {
  if (const auto found = places_.find(key); found != places_.end()) return found->second;
  if (series_.size() == datasets::limits::labels)
    throw datasets::DataError(
        fmt::format("this is a new series, and the limit is {}", datasets::limits::labels));
  series_.emplace_back().recent.columns.resize(time_column() + 1);
  return places_[key] = series_.size() - 1;
}

void Feed::resize(Series& series, std::size_t rows) const {
  for (const std::size_t column : kept_columns_)
    series.recent.columns[column].values.resize(rows, datasets::no_value);
  series.recent.columns.back().values.resize(rows, datasets::no_value);
}

void Feed::forget_old_rows(Series& series) const {
  const std::vector<double>& targets = series.recent.columns[layout().target].values;
  if (targets.size() < 2 * kept_rows() + 64 ||
      (std::isnan(targets.back()) && targets.size() < most_forecasts + 2 * kept_rows()))
    return;
  const auto count = static_cast<std::ptrdiff_t>(targets.size() - kept_rows());
  for (datasets::Column& column : series.recent.columns) {
    if (!column.values.empty())
      column.values.erase(column.values.begin(), column.values.begin() + count);
  }
  series.forgotten += count;
}

// A mistyped year would make every later row too early. So one row far ahead of the rest is given
// up if the next falls back into the gap before it.
void Feed::take_back_leap(Series& series, double time) const {
  constexpr std::size_t least_leap = 30;
  const std::vector<double>& times = series.recent.columns.back().values;
  if (times.size() <= least_leap || !(time < times.back())) return;
  std::size_t rows = times.size() - 1;
  while (rows > 0 && std::isnan(times[rows - 1])) --rows;
  if (rows > 0 && times.size() - rows >= least_leap && times[rows - 1] < time) resize(series, rows);
}

// Adds a row for this time, after the empty ones of any gap. Returns false if it comes too late.
bool Feed::make_room(Series& series, double time) const {
  const std::vector<double>& times = series.recent.columns.back().values;
  const std::vector<double>& targets = series.recent.columns[layout().target].values;
  std::size_t rows = times.size();
  if (ordering_.clock && !ordering_.has_repeats && rows > 0) {
    const auto is_taken = [&](std::size_t row) {
      return std::isnan(times[row]) || ordering_.cadence.is_same_step(times[row], time);
    };
    while (rows > 0 && std::isnan(targets[rows - 1]) && is_taken(rows - 1)) --rows;
    if (rows > 0 ? is_taken(rows - 1) : series.forgotten > 0) return false;
    resize(series, rows);
    if (rows > 0) rows += ordering_.cadence.rows_apart(times.back(), time) - 1;
  }
  resize(series, rows + 1);
  return true;
}

double Feed::time_of(std::span<const double> row) const {
  if (!ordering_.clock) return 0;
  std::vector<double> parts;
  for (const std::size_t column : ordering_.clock->columns) parts.push_back(row[column]);
  return ordering_.clock->time(parts);
}

Feed::Step Feed::take(std::span<const double> row) {
  const double time = time_of(row);
  std::vector<double> key;
  for (const std::size_t column : ordering_.group) key.push_back(row[column]);
  if (std::isnan(std::accumulate(key.begin(), key.end(), time))) return {Step::Fate::unplaced};

  Step step{.series = find_series(key)};
  Series& series = series_[step.series];
  take_back_leap(series, time);
  forget_old_rows(series);
  if (!make_room(series, time))
    return {Step::Fate::too_early, series.recent.columns.back().values.back()};
  for (const std::size_t column : kept_columns_)
    series.recent.columns[column].values.back() = row[column];
  series.recent.columns.back().values.back() = time;
  step.position = series.forgotten + series.recent.columns.back().values.size() - 1;
  make_sample(series, step);
  return step;
}

void Feed::make_sample(const Series& series, Step& step) {
  const auto horizon = static_cast<std::size_t>(layout().horizon);
  const std::size_t newest = step.position - series.forgotten;
  // A series that starts late needs its own past, as it does beside the others in a table.
  const std::size_t first = ordering_.group.empty() ? first_position_ : layout().reach();
  if (step.position < first + horizon || (series.forgotten > 0 && newest < layout().span())) return;
  const std::size_t row = newest - horizon;
  const Pipeline::Target target = pipeline_.target(series.recent, row);
  if (std::isnan(target.offset) ||
      (!inputs_may_be_missing_ && !layout().has_inputs(series.recent, row)))
    return;

  // A row that is only predicted leaves no trace in the scaling.
  const bool is_learned = !std::isnan(target.observed);
  std::optional<Pipeline> copy;
  Pipeline& scaling = is_learned || !pipeline_.is_watching() ? pipeline_ : copy.emplace(pipeline_);
  if (samples_ >= known_) scaling.see(series.recent, row, samples_);
  step.input.resize(layout().dimension());
  scaling.make_input(series.recent, row, samples_, step.input.data());
  step.offset = target.offset;
  if (!is_learned) return;

  ++samples_;
  waiting_.push_back({step.input, target.learned});
  if (waiting_.size() < delay_) return;
  step.lesson = std::move(waiting_.front());
  waiting_.pop_front();
}

double Feed::target_at(std::size_t series, std::size_t position) const {
  const Series& own = series_[series];
  return position < own.forgotten ? datasets::no_value
                                  : pipeline_.target_in_row(own.recent, position - own.forgotten);
}

}  // namespace kafbench::pipeline
