#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <reports/findings.hpp>
#include <reports/site.hpp>
#include <reports/wording.hpp>
#include <results/calls.hpp>
#include <results/csv.hpp>
#include <results/merge.hpp>

#include "content/scores.hpp"
#include "page.hpp"
#include "reports_embedded.hpp"

namespace kafbench::reports {
namespace {

// All that the site has on one task.
struct Board {
  results::Results results;                                         // with one dataset
  std::vector<const SiteReport*> sources;                           // beside its executions
  std::vector<std::pair<const SiteReport*, std::size_t>> datasets;  // that it joins, oldest first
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
      board.datasets.emplace_back(&report, i);
    }
  }
  return boards;
}

Table board_table(const Board& board, const results::Placings& placings) {
  using Kind = Table::Column::Kind;
  const results::Dataset& dataset = board.results.datasets[0];
  std::vector<std::string> names = ScoreTable::usual_columns(dataset);
  names.insert(std::ranges::find(names, "time"), "multiplications");
  if (dataset.tuning && names.back() != "tuned_on") names.emplace_back("tuned_on");
  const ScoreTable scores(board.results, dataset, placings, names);
  Table table{.id = "leaderboard",
              .caption = describe_test(dataset, placings) +
                         " Times are from each report's own machine." +
                         interpreted_caution(board.results, dataset),
              .columns = scores.columns()};
  table.columns.push_back({"Report", Kind::prose});
  for (const results::Placing& placing : placings.rows) {
    std::vector<Cell> cells = scores.cells(placing);
    const SiteReport& source = *board.sources[placing.entry->execution];
    cells.push_back({.spans = {{source.results.title}}, .link = source.folder + "/index.html"});
    table.rows.push_back({std::move(cells)});
  }
  table.align_notation();
  return table;
}

Json board_fields(const Board& merged, std::size_t number) {
  const Board board{*results::MarkedResults(merged.results), merged.sources};
  const results::Dataset& dataset = board.results.datasets[0];
  const results::Placings placings = results::place(dataset);
  Json fields = table_fields(board_table(board, placings));
  fields["anchor"] = fmt::format("board-{}", number);
  fields["name"] = dataset.label;
  const results::Placing& best = placings.rows[0];
  fields["leader"] =
      best.score ? fmt::format("{} leads {}", best.entry->label, placings.rows.size()) : "no score";
  if (best.score && placings.rows.size() == 1) fields["leader"] = best.entry->label + " alone";
  std::string task = fmt::format("{} {} {}", describe_task(dataset, dataset.view),
                                 describe_protocol(dataset), describe_tuning(dataset));
  for (const std::string& more :
       {describe_errors(dataset), describe_models(board.results, dataset)})
    task += more.empty() ? "" : " " + more;
  fields["task"] = task;
  fields["outcome"] = describe_outcome(board.results, dataset, placings);
  fields["notes"] = dataset.notes;
  fields["credit"] = dataset.credit;
  for (const auto& [report, index] : merged.datasets)
    fields["charts"].push_back(
        {{"title", report->results.title},
         {"address", fmt::format("{}/index.html#dataset-{}", report->folder, index + 1)}});
  return fields;
}

// The first places and any newcomer stand open, and the whole table is folded.
Json standings_fields(const Document& document) {
  constexpr std::size_t open_rows = 10;
  const Section& section =
      *std::ranges::find(document.sections, document.headline.section, &Section::id);
  for (const Block& block : section.blocks) {
    const auto whole = std::ranges::find(block.tables, "standings", &Table::id);
    if (whole == block.tables.end()) continue;
    Table first = *whole;
    first.rows.clear();
    for (const Table::Row& row : whole->rows) {
      if (first.rows.size() < open_rows || row.is_marked) first.rows.push_back(row);
    }
    Json fields{{"first", table_fields(first)}, {"whole", false}, {"count", whole->rows.size()}};
    if (first.rows.size() < whole->rows.size()) {
      fields["whole"] = table_fields(*whole);
      fields["whole"]["caption"] = "";
    }
    return fields;
  }
  return false;
}

Json report_fields(const SiteReport& report, std::size_t number) {
  constexpr std::size_t most_findings = 3;
  const results::MarkedResults marked(report.results);
  const Document document = make_document(*marked);
  std::string time = last_run(report).substr(0, 16);
  std::ranges::replace(time, 'T', ' ');
  Json fields{{"name", report.results.title},
              {"folder", report.folder},
              {"time", time},
              {"anchor", fmt::format("boards-{}", number)},
              {"has_code", !document.recipes[0].code.empty()},
              {"standings", standings_fields(document)}};
  for (const auto& [name, content] : results::signal_csvs(report.results)) {
    if (!content.empty()) fields["files"].push_back(name);
  }
  const std::vector<results::Experiment> experiments = results::experiments(*marked);
  // One dataset needs one finding. What follows that is for a specialist.
  const std::size_t shown = std::min(
      document.findings.size(), experiments.size() == 1 && !document.is_large ? 1 : most_findings);
  for (const auto& finding : std::span(document.findings).first(shown))
    fields["findings"].push_back({{"spans", span_fields(finding)}});
  fields["has_more"] = experiments.size() > 1 && shown < document.findings.size();
  return fields;
}

}  // namespace

std::string address_of(std::string_view path) {
  std::string address;
  for (const unsigned char c : path) {
    const bool is_safe =
        c < 128 && (std::isalnum(c) != 0 ||
                    std::string_view("-_./").find(static_cast<char>(c)) != std::string_view::npos);
    address += is_safe ? std::string(1, static_cast<char>(c)) : fmt::format("%{:02X}", c);
  }
  return address;
}

std::string code_folder(std::size_t execution) {
  return execution == 0 ? "code" : fmt::format("code-{}", execution + 1);
}

std::string render_index(const std::string& title, std::vector<SiteReport> reports) {
  std::ranges::sort(reports, {}, [](const SiteReport& report) {
    return std::pair(last_run(report), report.folder);
  });
  const std::vector<Board> boards = make_boards(reports);
  Json fields{{"title", title}, {"script", embedded::tables()}};
  for (auto newest = reports.rbegin(); newest != reports.rend(); ++newest) {
    const SiteReport& report = *newest;
    Json own = report_fields(report, &report - reports.data() + 1);
    // A board stands under the newest of its reports, and the others point to it.
    for (std::size_t i = 0; i < boards.size(); ++i) {
      const auto& datasets = boards[i].datasets;
      if (datasets.back().first == &report) {
        own["boards"].push_back(board_fields(boards[i], i + 1));
      } else if (std::ranges::any_of(datasets, [&](auto& one) { return one.first == &report; })) {
        own["shared"].push_back({{"anchor", fmt::format("board-{}", i + 1)},
                                 {"label", boards[i].results.datasets[0].label}});
      }
    }
    own["has_shared"] = own.contains("shared");
    own["board_count"] = own["boards"].size() + own["shared"].size();
    fields["reports"].push_back(std::move(own));
  }
  return fill_template(embedded::index(), std::move(fields));
}

}  // namespace kafbench::reports
