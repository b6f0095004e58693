#include <fmt/format.h>

#include <algorithm>
#include <reports/findings.hpp>
#include <reports/site.hpp>
#include <reports/wording.hpp>
#include <results/calls.hpp>
#include <results/merge.hpp>

#include "content/scores.hpp"
#include "embedded.hpp"
#include "page.hpp"

namespace kafbench::reports {
namespace {

// All that the site has on one task.
struct Board {
  results::Results results;                // with one dataset
  std::vector<const SiteReport*> sources;  // beside its executions
};

std::string last_run(const SiteReport& report) {
  return std::ranges::max(report.results.executions, {}, &results::Execution::created).created;
}

std::vector<Board> make_boards(const std::vector<SiteReport>& reports) {
  std::vector<Board> boards;
  for (const SiteReport& report : reports) {
    std::vector<const results::Dataset*> tasks;
    for (const Board& board : boards) tasks.push_back(board.results.datasets.data());
    const auto partners = results::pair_datasets(tasks, report.results.datasets);
    for (std::size_t i = 0; i < partners.size(); ++i) {
      results::Results one{.executions = report.results.executions,
                           .datasets = {report.results.datasets[i]}};
      const std::size_t place = partners[i].value_or(boards.size());
      if (place < boards.size()) {
        results::merge(boards[place].results, std::move(one));
      } else {
        boards.push_back({std::move(one)});
      }
      Board& board = boards[place];
      board.sources.resize(board.results.executions.size(), &report);
    }
  }
  return boards;
}

Table board_table(const Board& board, const results::Placings& placings) {
  using Kind = Table::Column::Kind;
  const results::Dataset& dataset = board.results.datasets[0];
  Table table{.id = "leaderboard",
              .caption = describe_test(dataset, placings) +
                         " Times are from each report's own machine." +
                         interpreted_caution(board.results, dataset),
              .columns = score_columns(dataset)};
  table.columns.insert(table.columns.end(),
                       {{"Multiplications"}, {"Time"}, {"Report", Kind::prose}});
  for (const results::Placing& placing : placings.rows) {
    const results::Summary& summary = placing.summary;
    std::vector<Cell> cells = score_cells(board.results, dataset, placings, placing);
    cells.push_back(number_cell(grouped(summary.multiplications), summary.multiplications));
    cells.push_back(
        number_cell(step_time(summary.ns_per_sample, board.results.plugin_of(*placing.entry)),
                    summary.ns_per_sample));
    const SiteReport& source = *board.sources[placing.entry->execution];
    cells.push_back({.spans = {{source.results.title}}, .link = source.folder + "/index.html"});
    table.rows.push_back({std::move(cells)});
  }
  return table;
}

Table report_table(const std::vector<SiteReport>& reports) {
  using Kind = Table::Column::Kind;
  Table table{.id = "reports",
              .columns = {{"Report", Kind::name},
                          {"Run (UTC)", Kind::text},
                          {"Data", Kind::prose},
                          {"Scores", Kind::text},
                          {"To merge", Kind::text}}};
  for (const SiteReport& report : reports) {
    std::vector<std::string> labels;
    for (const results::Dataset& dataset : report.results.datasets) labels.push_back(dataset.label);
    std::string time = last_run(report).substr(0, 16);
    std::ranges::replace(time, 'T', ' ');
    const auto file = [&](const std::string& text, const std::string& name) {
      return Cell{.spans = {{text}}, .link = report.folder + "/" + name};
    };
    table.rows.insert(table.rows.begin(),
                      {{file(report.results.title, "index.html"), cell(time), cell(listed(labels)),
                        file("summary.csv", "summary.csv"), file("results.json", "results.json")}});
  }
  return table;
}

}  // namespace

std::string render_index(const std::string& title, std::vector<SiteReport> reports) {
  std::ranges::sort(reports, {}, [](const SiteReport& report) {
    return std::pair(last_run(report), report.folder);
  });
  Json fields{{"title", title},
              {"reports", table_fields(report_table(reports))},
              {"script", embedded::tables()}};
  for (const Board& merged : make_boards(reports)) {
    const Board board{*results::MarkedResults(merged.results), merged.sources};
    const results::Dataset& dataset = board.results.datasets[0];
    const results::Placings placings = results::place(dataset);
    Json part = table_fields(board_table(board, placings));
    part["name"] = dataset.label;
    part["task"] = fmt::format("{} {} {}", describe_task(dataset, dataset.view),
                               describe_protocol(dataset), describe_tuning(dataset));
    part["outcome"] = describe_outcome(board.results, dataset, placings);
    part["notes"] = dataset.notes;
    part["credit"] = dataset.credit;
    fields["boards"].push_back(std::move(part));
  }
  return fill_template(embedded::index(), std::move(fields));
}

}  // namespace kafbench::reports
