#include "excerpt.hpp"

#include <base/random.hpp>
#include <set>

namespace kafbench::run {

std::vector<std::size_t> choose_excerpt(const suite::Dataset& dataset, const Fold& fold,
                                        results::Dataset& record) {
  constexpr std::size_t most_in_overview = 500;
  constexpr std::size_t most_in_close_up = 200;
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
  std::set<std::size_t> close_up;
  const bool is_series = !timeline.ordering.has_repeats &&
                         record.protocol.kind != results::ProtocolKind::five_by_two &&
                         (timeline.time_column || dataset.layout.span() > 0);
  const std::size_t series = target_row(fold.split.samples - 1) % timeline.series;
  for (std::size_t n = fold.split.samples;
       is_series && n-- > first && close_up.size() < most_in_close_up;) {
    if (target_row(n) % timeline.series == series) close_up.insert(n);
  }

  std::set<std::size_t> all = overview;
  all.insert(close_up.begin(), close_up.end());
  results::Excerpt& excerpt = record.excerpt.emplace();
  excerpt.has_dates = timeline.has_calendar();
  const std::vector<double>& targets =
      fold.table->columns[dataset.layout.truth.value_or(dataset.layout.target)].values;
  for (const std::size_t n : all) {
    const std::size_t row = target_row(n);
    if (overview.contains(n)) excerpt.overview.push_back(excerpt.times.size());
    if (close_up.contains(n)) excerpt.close_up.push_back(excerpt.times.size());
    const bool has_time = timeline.time_column && !timeline.ordering.cadence.restarts;
    excerpt.times.push_back(has_time ? timeline.times()[row]
                                     : static_cast<double>(timeline.file_row(row)));
    excerpt.targets.push_back(targets[row]);
  }
  return {all.begin(), all.end()};
}

void locate(results::Predictions& predictions, const suite::Dataset& dataset,
            const pipeline::Rows& rows) {
  const pipeline::Timeline& timeline = dataset.timeline;
  for (std::size_t n = 0; n < predictions.predictions.size(); ++n)
    predictions.rows.push_back(timeline.file_row(dataset.layout.target_row(rows[n])));
  if (!timeline.time_column) return;
  predictions.time_of = [&, write = timeline.time_writer()](std::size_t n) {
    return write(timeline.times()[dataset.layout.target_row(rows[n])]);
  };
}

}  // namespace kafbench::run
