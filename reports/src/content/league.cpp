// A large field at a glance: a heat map of the gaps, accuracy against cost, and the standings.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <reports/league_findings.hpp>

#include "subject.hpp"

namespace kafbench::reports {
namespace {

using results::League;

constexpr std::size_t leader_count = 4;

// Real problems are often settled within 1 dB and simulated ones span 20, hence the root.
double gap_shade(double gap) {
  constexpr double palest_db = 10;
  return 1 - std::sqrt(std::min(gap / palest_db, 1.0));
}

ShadeKey gap_key() {
  return {.title = "dB behind the best",
          .ticks = {{gap_shade(10), "≥ 10"},
                    {gap_shade(6), "6"},
                    {gap_shade(3), "3"},
                    {gap_shade(1), "1"},
                    {gap_shade(0), "0"}},
          .colours = {"FFFFFF", "3FA7C4"}};
}

Cell gap_cell(double score, double gap) {
  if (std::isnan(gap)) return cell("–", Span::Kind::muted);
  if (std::isinf(score)) return {.spans = {{"×", Span::Kind::problem}}, .order = gap};
  if (std::isinf(gap)) return number_cell("∞", gap);
  return {.spans = {gap == 0 ? Span{"0", Span::Kind::strong}
                             : Span{fmt::format("{:.{}f}", gap, gap < 9.95 ? 1 : 0)}},
          .order = gap,
          .shade = gap_shade(gap)};
}

Table gap_table(const League& league) {
  Table table{.id = "gaps",
              .caption = fmt::format(
                  "How many decibels each algorithm is behind the best on each problem. 1 dB is "
                  "12% more {}, and 6 dB twice as much. × diverged, and – has no result.",
                  measures_noun(league.problems)),
              .columns = {{"#"}, {"Algorithm", Table::Column::Kind::name}},
              .key = gap_key()};
  for (const results::Experiment& problem : league.problems)
    table.columns.push_back({problem.label});
  for (const League::Group& group : league.groups)
    table.bands.push_back({group.name, 2 + group.first, group.end - group.first});
  for (const League::Member& member : league.members) {
    const Figure place = standing_figures(league, member)[0];
    Table::Row row{.cells = {number_cell(place.text, place.value), cell(member.entry->label)},
                   .is_marked = member.entry->is_newcomer};
    for (std::size_t i = 0; i < league.problems.size(); ++i)
      row.cells.push_back(gap_cell(member.scores[i], member.gaps_db[i]));
    table.rows.push_back(std::move(row));
  }
  return table;
}

Table standing_table(const League& league) {
  Table table{.id = "standings", .caption = standing_caption(league)};
  for (std::string& heading : standing_headings(league))
    table.columns.push_back({std::move(heading)});
  table.columns[1].kind = Table::Column::Kind::name;
  for (const League::Member& member : league.members) {
    Table::Row& row = table.rows.emplace_back(Table::Row{.is_marked = member.entry->is_newcomer});
    for (const auto& [text, value] : standing_figures(league, member))
      row.cells.push_back(number_cell(text, value));
  }
  return table;
}

Plot price_plot(const League& league, const Legend& legend) {
  Plot plot{.id = "accuracy-cost",
            .caption =
                "Accuracy against cost, over all the problems; lower is better on both axes. "
                "Rings mark the Pareto front, and colours the leaders and any newcomer.",
            .height = 460};
  const std::vector<const results::Entry*> coloured = leading_entries(league);
  std::vector<Plot::Tag> front;
  std::vector<Plot::Tag> minor_tags;
  for (const League::Member& member : league.members) {
    if (!member.overall || !member.ns_per_sample) continue;
    const std::string name = member.entry->label + (member.is_interpreted ? " †" : "");
    const Point point{
        *member.ns_per_sample, member.overall->mean_rank,
        fmt::format("{}, {}", ordinal(member.overall->place), duration(member.ns_per_sample))};
    const Series series = legend.own(*member.entry);
    const bool is_coloured = std::ranges::count(coloured, member.entry) > 0;
    const bool is_on_front = league.is_on_front(member);
    if (is_on_front) front.push_back({point, series});
    plot.traces.push_back(
        {is_coloured ? Trace::Style::dots : Trace::Style::field, name, series, {point}});
    std::vector<Plot::Tag>& tags = is_coloured || is_on_front ? plot.tags : minor_tags;
    tags.insert(member.entry->is_newcomer ? tags.begin() : tags.end(),
                {{point.x, point.y, name}, series});
  }
  plot.main_tags = plot.tags.size();
  plot.tags.insert(plot.tags.end(), minor_tags.begin(), minor_tags.end());
  plot.x = axis_around("Time per step (ns)", coordinates(plot.traces, &Point::x), true, 0.14);
  plot.y = axis_around("Mean rank", coordinates(plot.traces, &Point::y), false, 0.06);
  if (std::ranges::any_of(league.members, &League::Member::is_interpreted))
    plot.caption += " † marks interpreted code, which is kept off the front.";
  if (!front.empty()) add_front(std::move(front), plot);
  return plot;
}

}  // namespace

std::vector<const results::Entry*> leading_entries(const League& league) {
  std::vector<const results::Entry*> leading;
  for (const League::Member& member : league.members) {
    if (leading.size() < leader_count || member.entry->is_newcomer)
      leading.insert(member.entry->is_newcomer ? leading.begin() : leading.end(), member.entry);
  }
  return leading;
}

std::vector<Series> featured_series(const League& league, const Legend& legend) {
  std::vector<Series> featured = legend.backdrop();
  for (const results::Entry* entry : leading_entries(league))
    featured.push_back(legend.own(*entry));
  return featured;
}

std::vector<Block> league_blocks(const League& league, const Legend& legend) {
  return {{.tables = {gap_table(league)}, .plots = {price_plot(league, legend)}},
          {.tables = {standing_table(league)}}};
}

}  // namespace kafbench::reports
