#include "excerpt.hpp"

#include <base/random.hpp>
#include <results/signals.hpp>
#include <results/summary.hpp>
#include <set>

namespace kafbench::run {
namespace {

constexpr std::size_t most_in_overview = 500;
constexpr std::size_t most_in_glimpse = 200;

// All of a series, or of a long one some stretches that are evenly spread and take in both ends.
std::vector<std::span<const std::size_t>> stretches_of(std::span<const std::size_t> series,
                                                       std::size_t lanes) {
  constexpr std::size_t count = 20;
  const std::size_t length = std::min<std::size_t>(2000 / lanes, 1000);
  if (series.size() <= count * length) return {series};
  std::vector<std::span<const std::size_t>> stretches;
  for (std::size_t i = 0; i < count; ++i)
    stretches.push_back(series.subspan(i * (series.size() - length) / (count - 1), length));
  return stretches;
}

std::vector<results::Lane> lanes_of(const suite::Dataset& dataset) {
  std::vector<results::Lane> lanes;
  for (std::size_t output = 0; output < charted_outputs(dataset); ++output) {
    lanes.push_back({output, false});
    if (has_complex_predictions(dataset, output)) lanes.push_back({output, true});
  }
  return lanes;
}

void add_targets(const suite::Dataset& dataset, const datasets::Table& table, std::size_t row,
                 results::Excerpt& excerpt) {
  for (const auto& [output, is_imaginary] : excerpt.lanes) {
    const results::Complex value = table.columns[dataset.layout.targets[output].scored()].at(row);
    excerpt.targets.push_back(is_imaginary ? value.imag() : value.real());
  }
}

}  // namespace

std::size_t charted_outputs(const suite::Dataset& dataset) {
  return std::min<std::size_t>(dataset.layout.targets.size(), 4);
}

bool has_complex_predictions(const suite::Dataset& dataset, std::size_t output) {
  return std::ranges::any_of(dataset.algorithms, [&](const suite::Algorithm& algorithm) {
    return algorithm.layout.parts(algorithm.layout.targets[output]) == 2;
  });
}

bool is_in_order(const suite::Suite& suite, const suite::Dataset& dataset) {
  return !dataset.timeline.ordering.has_repeats &&
         suite.protocol.kind != results::ProtocolKind::five_by_two;
}

ExcerptSamples choose_excerpt(const suite::Suite& suite, const suite::Dataset& dataset,
                              const Fold& fold, results::Dataset& record) {
  const pipeline::Timeline& timeline = dataset.timeline;
  const auto target_row = [&](std::size_t n) { return dataset.layout.target_row((*fold.rows)[n]); };
  const std::size_t first = fold.split.first_scored;
  const std::size_t scored = fold.split.samples - first;

  // A fixed stride could fall in step with a season.
  std::set<std::size_t> overview;
  base::Random random(0);
  for (std::size_t i = 0, count = std::min(scored, most_in_overview); i < count; ++i)
    overview.insert(first + i * scored / count +
                    random.index((i + 1) * scored / count - i * scored / count));
  const bool is_series =
      is_in_order(suite, dataset) && (timeline.time_column || dataset.layout.span() > 0);
  const std::size_t series = target_row(fold.split.samples - 1) % timeline.series;
  std::vector<std::size_t> own;
  for (std::size_t n = first; is_series && n < fold.split.samples; ++n) {
    if (target_row(n) % timeline.series == series) own.push_back(n);
  }
  const auto glimpse =
      std::span<const std::size_t>(own).last(std::min(own.size(), most_in_glimpse));
  results::Excerpt& excerpt = record.excerpt.emplace();
  excerpt.lanes = lanes_of(dataset);
  std::set<std::size_t> close_up;
  std::set<std::size_t> breaks;
  for (const auto stretch :
       suite.shows_predictions ? stretches_of(own, excerpt.lanes.size()) : std::vector{glimpse}) {
    if (!close_up.empty()) breaks.insert(stretch.front());
    close_up.insert(stretch.begin(), stretch.end());
  }

  std::set<std::size_t> few = overview;
  few.insert(glimpse.begin(), glimpse.end());
  std::set<std::size_t> all = few;
  all.insert(close_up.begin(), close_up.end());
  excerpt.has_dates = timeline.has_calendar();
  for (const std::size_t n : all) {
    const std::size_t row = target_row(n);
    if (overview.contains(n)) excerpt.overview.push_back(excerpt.times.size());
    if (close_up.contains(n)) excerpt.close_up.push_back(excerpt.times.size());
    if (breaks.contains(n)) excerpt.breaks.push_back(excerpt.times.size());
    const bool has_time = timeline.time_column && !timeline.ordering.cadence.restarts;
    excerpt.times.push_back(has_time ? timeline.times()[row]
                                     : static_cast<double>(timeline.file_row(row)));
    add_targets(dataset, *fold.table, row, excerpt);
  }
  return {{all.begin(), all.end()}, {few.begin(), few.end()}};
}

void drop_unshown_excerpts(results::Results& results) {
  for (results::Dataset& dataset : results.datasets) {
    const auto drawn = results::constellation_entries(results, dataset);
    for (results::Entry& entry : dataset.entries) {
      if (std::ranges::count(drawn, &entry) == 0) entry.constellation.clear();
    }
    if (!dataset.excerpt || dataset.excerpt->close_up.size() <= most_in_glimpse) continue;
    std::set<bool> kinds;
    for (const results::Standing& row : results::ranking(dataset)) {
      if (!row.summary.rmse ||
          !kinds.insert(results.plugin_of(*row.entry).is_baseline.value_or(false)).second)
        dataset.entries[row.entry - dataset.entries.data()].drop_excerpt();
    }
  }
}

void locate(results::Predictions& predictions, const suite::Dataset& dataset,
            const pipeline::Rows& rows) {
  const pipeline::Timeline& timeline = dataset.timeline;
  for (const pipeline::Target& target : dataset.layout.targets)
    predictions.outputs.push_back(dataset.column_names[target.column]);
  for (std::size_t n = 0; n < predictions.samples(); ++n)
    predictions.rows.push_back(timeline.file_row(dataset.layout.target_row(rows[n])));
  if (!timeline.time_column) return;
  predictions.time_of = [&, write = timeline.time_writer()](std::size_t n) {
    return write(timeline.times()[dataset.layout.target_row(rows[n])]);
  };
}

}  // namespace kafbench::run
