// The rows and the series that decide a ranking.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <reports/findings.hpp>
#include <reports/wording.hpp>
#include <results/breakdown.hpp>

#include "subject.hpp"

namespace kafbench::reports {
namespace {

using results::Entry;

// The best algorithm and the best baseline, of those that have a score for each series.
std::vector<const Entry*> leading_pair(const results::Results& results,
                                       const results::Dataset& dataset,
                                       const results::Placings& placings) {
  std::vector<const Entry*> pair;
  for (const bool is_baseline : {false, true}) {
    const auto found = std::ranges::find_if(placings.rows, [&](const results::Placing& row) {
      return results.plugin_of(*row.entry).is_baseline.value_or(false) == is_baseline &&
             !results::series_scores(dataset, *row.entry).empty();
    });
    if (found != placings.rows.end()) pair.push_back(found->entry);
  }
  return pair;
}

}  // namespace

std::string describe_decisive(const results::Dataset& dataset, const results::Placings& placings) {
  const std::optional<results::Decisive> found = results::find_decisive(dataset, placings);
  if (!found) return "";
  std::vector<std::string> names;
  for (const std::size_t sample : found->samples) {
    const auto name = dataset.sample_names.find(std::to_string(sample));
    names.push_back(name != dataset.sample_names.end() ? name->second
                                                       : fmt::format("sample {}", sample));
  }
  const bool is_one = names.size() == 1;
  const results::Measure& measure = *placings.measure;
  return fmt::format(
      "But {} {}{:.0f}% of the {} of {}, and so {} the ranking: {}. Without {}, {} {}has the "
      "lowest {}{}.",
      is_one ? "one row makes" : fmt::format("{} rows make", names.size()),
      found->share > 0.99 ? "over " : "", std::min(100 * found->share, 99.0), measure.traits.losses,
      found->entry->label, is_one ? "decides" : "decide", fmt::join(names, "; "),
      is_one ? "it" : "them", found->winner->label,
      found->winner == placings.rows[0].entry ? "still " : "", measure.traits.noun,
      // An NMSE would still be over a variance that those rows have made.
      measure.is_in_decibels() ? "" : ", " + score_phrase(measure, found->score));
}

SeriesTable series_table(const results::Results& results, const results::Dataset& dataset,
                         const results::Placings& placings, std::size_t most_rows) {
  const std::vector<const Entry*> pair = leading_pair(results, dataset, placings);
  if (pair.empty()) return {};
  std::map<const Entry*, results::Curve> scores;
  for (const results::Placing& row : placings.rows) {
    if (auto own = results::series_scores(dataset, *row.entry); !own.empty())
      scores[row.entry] = std::move(own);
  }
  SeriesTable table{.caption = fmt::format("The {} on each series.", placings.measure->traits.noun),
                    .headings = {dataset.group}};
  for (const Entry* entry : pair) table.headings.push_back(entry->label);
  table.headings.emplace_back("best there");
  for (std::size_t i = 0; i < dataset.series.size(); ++i) {
    if (std::isnan(scores[pair[0]][i])) continue;  // it has no scored row
    const auto best =
        std::ranges::min_element(scores, {}, [&](const auto& own) { return own.second[i]; });
    SeriesTable::Row& row =
        table.rows.emplace_back(SeriesTable::Row{dataset.series[i], {}, best->first->label});
    for (const Entry* entry : pair) row.scores.push_back(scores[entry][i]);
  }
  if (table.rows.size() <= most_rows) return table;
  std::ranges::stable_sort(table.rows, std::greater(), [&](const SeriesTable::Row& row) {
    const auto size = [&](std::size_t i) { return placings.measure->size_of(row.scores[i]); };
    return size(0) / (row.scores.size() > 1 ? std::max(size(1), 1e-300) : 1);
  });
  table.caption +=
      fmt::format(" These are the {} of {} on which {} does worst; results.json has all.",
                  most_rows, table.rows.size(), pair[0]->label);
  table.rows.resize(most_rows);
  return table;
}

Block series_block(const Subject& subject) {
  constexpr std::size_t most_rows = 40;
  const SeriesTable found =
      series_table(subject.results, subject.dataset, subject.placings, most_rows);
  if (found.rows.empty()) return {};
  Table table{.id = "series", .caption = found.caption};
  for (const std::string& heading : found.headings) table.columns.push_back({heading});
  table.columns.front().kind = Table::Column::Kind::name;
  table.columns.back() = {"Best there", Table::Column::Kind::text};
  for (const auto& [name, scores, best] : found.rows) {
    std::vector<Cell>& cells = table.rows.emplace_back(Table::Row{{cell(name)}}).cells;
    for (const double score : scores)
      cells.push_back(number_cell(score_text(*subject.placings.measure, score), score));
    cells.push_back(cell(best));
  }
  return {.heading = "Each series", .tables = {table}};
}

}  // namespace kafbench::reports
