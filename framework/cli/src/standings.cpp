#include "standings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <reports/claims.hpp>
#include <reports/findings.hpp>
#include <reports/introduction.hpp>
#include <reports/league_findings.hpp>
#include <reports/notation.hpp>
#include <reports/wording.hpp>
#include <results/calls.hpp>

#include "terminal.hpp"

namespace kafbench::cli {
namespace {

std::string heading_of(const results::Dataset& dataset, const results::Measure& measure) {
  std::string heading = reports::measure_label(dataset, measure);
  std::erase_if(heading, [](char c) { return c == '(' || c == ')'; });
  return heading;
}

// The columns before `first` hold users' names.
void align_notation(std::vector<std::vector<std::string>>& rows, std::size_t first) {
  for (std::size_t column = first; column < rows[0].size(); ++column) {
    std::vector<std::string*> texts;
    for (std::vector<std::string>& row : std::span(rows).subspan(1)) {
      if (column < row.size()) texts.push_back(&row[column]);
    }
    reports::use_one_notation(texts);
  }
}

std::vector<const results::Measure*> further_measures(const results::Dataset& dataset,
                                                      const results::Placings& placings) {
  std::vector<const results::Measure*> others = results::telling_measures(dataset);
  const results::Measure& evm = results::measure_called("evm");
  if (evm.score(*placings.rows[0].entry)) others.push_back(&evm);
  std::erase(others, placings.measure);
  return others;
}

bool has_erle(const results::Dataset& dataset, const results::Placings& placings) {
  return dataset.presentation.shows_erle &&
         std::ranges::any_of(placings.rows, [](const results::Placing& row) {
           return row.summary.erle_db.has_value();
         });
}

// A column of the ranking. One that is not shown has no heading.
struct RankingColumn {
  std::string heading;
  std::function<std::string(const results::Placing&)> cell;
};

std::vector<RankingColumn> ranking_columns(const results::Results& results,
                                           const results::Dataset& dataset,
                                           const results::Placings& placings) {
  using Row = const results::Placing&;
  const results::Measure& measure = *placings.measure;
  const results::Measure& nmse = results::measure_called("nmse_db");
  const auto only_if = [](bool is_shown, const std::string& heading) {
    return is_shown ? heading : "";
  };
  std::vector<RankingColumn> columns{
      {only_if(&measure != &results::default_measure(), heading_of(dataset, measure)),
       [&](Row row) { return reports::score_text(measure, row.score); }},
      {only_if(measure.counts_errors(), "errors"),
       [](Row row) { return reports::count_text(row.count); }},
      {"RMSE",
       [](Row row) { return reports::with_spread(row.summary.rmse, row.summary.rmse_std); }},
      {"MSE dB", [](Row row) { return reports::decibels(row.summary.mse_db); }},
      {only_if(&measure != &nmse, heading_of(dataset, nmse)),
       [](Row row) { return reports::decibels(row.summary.nmse_db); }}};
  for (const results::Measure* other : further_measures(dataset, placings))
    columns.push_back({heading_of(dataset, *other), [other](Row row) {
                         return reports::score_text(*other, other->score(*row.entry));
                       }});
  columns.insert(
      columns.end(),
      {{only_if(has_erle(dataset, placings), "ERLE dB"),
        [](Row row) { return reports::decibels(row.summary.erle_db); }},
       {"atoms", [](Row row) { return reports::grouped(row.summary.atoms); }},
       {"multiplications", [](Row row) { return reports::grouped(row.summary.multiplications); }},
       {"time/step",
        [&](Row row) {
          return reports::step_time(row.summary.ns_per_sample, results.plugin_of(*row.entry));
        }},
       {only_if(!dataset.checkpoints.empty(), "spread"),
        [](Row row) { return reports::significant(row.summary.spread, 2); }},
       {"verdict", [](Row row) { return to_string(row.verdict); }},
       {"gap", [](Row row) { return reports::gap_figure(row.gap); }},
       {only_if(!results::has_one_stream(dataset), "behind in"),
        [&](Row row) { return reports::behind_text(dataset, row); }}});
  return columns;
}

void print_ranking(const results::Results& results, const results::Dataset& dataset,
                   const results::Placings& placings) {
  const std::vector<RankingColumn> columns = ranking_columns(results, dataset, placings);
  std::vector<std::vector<std::string>> rows{{"#", "algorithm"}};
  for (const RankingColumn& column : columns) rows[0].push_back(column.heading);
  for (const results::Placing& placing : placings.rows) {
    if (!placing.summary.is_ok()) {
      rows.push_back({"", placing.entry->label, placing.summary.problem});
      continue;
    }
    std::vector<std::string> row{placing.score ? std::to_string(rows.size()) : "",
                                 placing.entry->label};
    for (const RankingColumn& column : columns)
      row.push_back(column.heading.empty() ? "" : column.cell(placing));
    rows.push_back(std::move(row));
  }
  align_notation(rows, 2);
  print_table(rows, "rl" + std::string(rows[0].size() - 5, 'r') + "lrr");
  print_wrapped(reports::interpreted_caution(results, dataset), 2);
  print_line();
}

void print_outputs(const results::Dataset& dataset, const results::Placings& placings) {
  for (const reports::OutputTable& table : reports::output_tables(dataset, placings)) {
    std::vector<std::vector<std::string>> rows{table.headings};
    rows[0].insert(rows[0].begin(), "algorithm");
    for (const auto& [entry, scores] : table.rows) {
      std::vector<std::string>& row = rows.emplace_back(1, entry->label);
      for (const reports::OutputTable::Score& score : scores) row.push_back(score.text);
    }
    print_wrapped(table.caption, 2);
    align_notation(rows, 1);
    print_table(rows, "l" + std::string(table.headings.size(), 'r'));
    print_line();
  }
}

void print_series(const results::Results& results, const results::Dataset& dataset,
                  const results::Placings& placings) {
  constexpr std::size_t most_rows = 12;
  const reports::SeriesTable table = reports::series_table(results, dataset, placings, most_rows);
  if (table.rows.empty()) return;
  std::vector<std::vector<std::string>> rows{table.headings};
  for (const auto& [name, scores, best] : table.rows) {
    std::vector<std::string>& row = rows.emplace_back(1, name);
    for (const double score : scores) row.push_back(reports::score_text(*placings.measure, score));
    row.push_back(best);
  }
  print_wrapped(table.caption, 2);
  align_notation(rows, 1);
  print_table(rows, "l" + std::string(rows[0].size() - 2, 'r') + "l");
  print_line();
}

void print_claims(const results::Dataset& dataset) {
  for (const results::Claim& claim : dataset.claims) {
    print_line(fmt::format("  Claim {}: {}", reports::verdict(claim), claim.text));
    for (const std::string& sentence : reports::evidence(claim)) print_wrapped(sentence, 6);
  }
  if (!dataset.claims.empty()) print_line();
}

void print_remarks(const std::vector<reports::Remark>& remarks) {
  using enum reports::Remark::Kind;
  for (const auto& [kind, text] : remarks) {
    if (kind != description && kind != equation)
      print_wrapped(kind == note ? "Note: " + text : text, 2);
  }
}

void print_dataset(const results::Results& results, const results::Dataset& dataset,
                   const std::vector<reports::Remark>& remarks) {
  print_line(dataset.label);
  print_remarks(remarks);
  for (const results::Entry& entry : dataset.entries) {
    if (const std::string own = reports::describe_own_inputs(results, dataset, entry); !own.empty())
      print_wrapped(fmt::format("Note: {} is {}.", entry.label, own), 2);
  }
  print_line();
  const results::Placings placings = results::place(dataset);
  print_ranking(results, dataset, placings);
  print_outputs(dataset, placings);
  print_series(results, dataset, placings);
  if (!dataset.sweep) {
    const auto [lead, details] = reports::tell_outcome(results, dataset, placings);
    for (const std::string& paragraph : {lead, details}) {
      print_wrapped(paragraph, 2);
      if (!paragraph.empty()) print_line();
    }
  }
  print_claims(dataset);
}

void print_league(const results::Results& results, const results::League& league) {
  std::vector<std::vector<std::string>> rows{reports::standing_headings(league)};
  for (const results::League::Member& member : league.members) {
    std::vector<std::string>& row = rows.emplace_back();
    for (reports::Figure& figure : reports::standing_figures(league, member))
      row.push_back(std::move(figure.text));
    if (member.entry->is_newcomer) row[0].insert(0, "→ ");
  }
  print_line(results.title);
  print_line();
  print_table(rows, "rl" + std::string(rows[0].size() - 2, 'r'));
  print_wrapped(reports::standing_caption(league), 2);
  print_line();
  for (const results::Dataset& dataset : results.datasets) {
    if (!dataset.claims.empty()) print_line(dataset.label);
    print_claims(dataset);
  }
  print_wrapped(reports::describe_overall(results) + " " + reports::describe_groups(league), 0);
  for (const std::string& caution : reports::league_cautions(results, league))
    print_wrapped(caution, 0);
  print_line("The report has each problem's ranking and notes.");
  print_line();
  for (const results::League::Member& member : league.members) {
    if (!member.entry->is_newcomer) continue;
    print_wrapped(reports::describe_standing(league, member), 0);
    print_line();
  }
}

void print_experiments(const results::Results& results) {
  for (const results::Experiment& experiment : results::experiments(results)) {
    const reports::Introductions introductions = reports::introduce(results, experiment);
    if (!experiment.parameter) {
      print_dataset(results, *experiment.datasets[0], introductions.shared);
      continue;
    }
    print_line(experiment.label);
    print_remarks(introductions.shared);
    print_line();
    for (std::size_t i = 0; i < experiment.datasets.size(); ++i)
      print_dataset(results, *experiment.datasets[i], introductions.own[i]);
    print_wrapped(reports::describe_sweep(experiment), 0);
    print_line();
  }
  if (const std::string overall = reports::describe_overall(results); !overall.empty()) {
    print_wrapped(overall, 0);
    print_line();
  }
}

}  // namespace

void print_standings(const results::Results& unmarked) {
  const results::MarkedResults marked(unmarked);
  const results::Results& results = *marked;
  const std::optional<results::League> league = results::make_league(results);
  league && !league->groups.empty() ? print_league(results, *league) : print_experiments(results);
  for (const results::Execution& execution : results.executions) {
    for (const std::string& omission : execution.omissions) print_wrapped("Note: " + omission, 0);
  }
}

void print_problems(const results::Results& results) {
  for (const results::Dataset& dataset : results.datasets) {
    for (const results::Entry& entry : dataset.entries) {
      const std::string problem = results::problem_of(entry);
      if (!problem.empty())
        print_message(fmt::format("{} on {} {}", entry.label, dataset.label, problem));
    }
  }
}

}  // namespace kafbench::cli
