// Mean ranks over several datasets, and their critical-difference diagram.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <reports/findings.hpp>

#include "subject.hpp"

namespace kafbench::reports {
namespace {

Table rank_table(const results::Results& results, const results::OverallRanks& overall,
                 const std::vector<Series>& series) {
  const auto& [ranks, friedman, critical_difference] = overall.test;
  const std::vector<results::Experiment> experiments = results::experiments(results);
  Table table{
      .id = "ranks",
      .caption = fmt::format(
          "The mean of each algorithm's ranks, and its {} on each dataset. To diverge is to come "
          "last. Friedman's statistic is {:.2f}, with {} from {}.",
          measures_noun(experiments), friedman.statistic, p_phrase(friedman.p),
          ranks.size() == 2 ? "the exact sign test"
                            : fmt::format("χ² with {} degrees of freedom", ranks.size() - 1)),
      .columns = {{"Algorithm", Table::Column::Kind::name}, {"Mean rank"}}};
  if (experiments.size() < results.datasets.size())
    table.caption += " A sweep counts once, by the geometric mean of its scores.";
  if (experiments.size() < fewest_datasets_for_ranks)
    table.caption += " With so few datasets it has little power.";
  if (!overall.left_out.empty())
    table.caption += fmt::format(" Left out, for want of a result on every dataset: {}.",
                                 listed(overall.left_out));
  for (const results::Experiment& experiment : experiments) {
    const results::Measure& measure = results::measure_of(*experiment.datasets[0]);
    table.columns.push_back({measures_noun(experiments) == measure.traits.noun
                                 ? experiment.label
                                 : fmt::format("{}: {}", experiment.label, measure.traits.label)});
  }
  for (std::size_t i = 0; i < ranks.size(); ++i) {
    Table::Row row{
        {cell(overall.labels[i]), number_cell(fmt::format("{:.2f}", ranks[i]), ranks[i])},
        series[i]};
    for (std::size_t k = 0; k < experiments.size(); ++k) {
      const results::Measure& measure = results::measure_of(*experiments[k].datasets[0]);
      const double size = overall.scores.at(overall.labels[i])[k];
      row.cells.push_back(std::isfinite(size)
                              ? number_cell(score_text(measure, measure.score_of_size(size)), size)
                              : cell("diverged", Span::Kind::problem));
    }
    table.rows.push_back(std::move(row));
  }
  return table;
}

// The longest stretches of ranks within which no two differ significantly.
std::vector<std::pair<double, double>> cliques(const results::RankTest& test) {
  const std::vector<double>& ranks = test.mean_ranks;
  if (test.friedman.p >= results::significance_level) return {{ranks.front(), ranks.back()}};
  std::vector<std::pair<double, double>> found;
  for (auto first = ranks.begin(); first != ranks.end(); ++first) {
    const auto last = std::ranges::lower_bound(ranks, *first + test.critical_difference) - 1;
    if (last > first && (found.empty() || *last > found.back().second))
      found.emplace_back(*first, *last);
  }
  return found;
}

// As Demšar draws it: a line drops from each mean rank, then turns to its name. y counts rows
// downwards from the axis.
Plot rank_diagram(const results::OverallRanks& overall, const std::vector<Series>& series) {
  const std::vector<double>& ranks = overall.test.mean_ranks;
  const auto count = static_cast<double>(ranks.size());
  Plot plot{
      .id = "critical-difference",
      .caption = fmt::format(
          "Critical-difference diagram. A bar joins algorithms that cannot be told apart at the 5% "
          "level: all of them if the Friedman test finds no difference, and else those whose mean "
          "ranks are within Nemenyi's critical difference, {:.2f}.",
          overall.test.critical_difference),
      .x = {fmt::format("Mean rank (critical difference {:.2f})", overall.test.critical_difference),
            1 - 0.04 * count, 1.04 * count}};
  const auto bars = cliques(overall.test);
  const double first_row = 0.4 * static_cast<double>(bars.size()) + 0.9;
  for (std::size_t i = 0; i < ranks.size(); ++i) {
    const bool left = 2 * i < ranks.size();
    const double y = -first_row - static_cast<double>(left ? i : ranks.size() - 1 - i);
    const double end = left ? plot.x.low : plot.x.high;
    const std::string note = fmt::format("mean rank {:.2f}", ranks[i]);
    plot.traces.push_back({Trace::Style::line,
                           overall.labels[i],
                           series[i],
                           {{ranks[i], 0, note}, {ranks[i], y, note}, {end, y, note}}});
    plot.labels.push_back({{end, y, overall.labels[i]}, left, series[i]});
    plot.y.low = std::min(plot.y.low, y - 0.5);
  }
  double y = -0.1;
  for (const auto& [first, last] : bars) {
    y -= 0.4;
    plot.traces.push_back({Trace::Style::clique,
                           "Not significantly different",
                           {},
                           {{first - 0.01 * count, y}, {last + 0.01 * count, y}}});
  }
  plot.y.high = 0;
  plot.height = static_cast<int>(-22 * plot.y.low);
  return plot;
}

}  // namespace

Section overall_section(const results::Results& results, const Legend& legend) {
  const auto overall = results::rank_overall(results);
  if (!overall) return {};
  std::vector<Series> looks;
  for (const std::string& label : overall->labels)
    looks.push_back(legend.own(*results::find_entry(results.datasets[0], label)));
  return {"overall",
          "Over all datasets",
          {{.tables = {rank_table(results, *overall, looks)},
            .plots = {rank_diagram(*overall, looks)}}}};
}

}  // namespace kafbench::reports
