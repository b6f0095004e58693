#include "scores.hpp"

#include <reports/wording.hpp>

namespace kafbench::reports {
namespace {

// Its label, with whatever a reader must know before comparing its score with the others'.
Cell name_cell(const results::Results& results, const results::Dataset& dataset,
               const results::Entry& entry) {
  Cell name = cell(entry.label);
  if (entry.search && dataset.is_tuned_on_test())
    name.spans.push_back({"(tuned on test data)", Span::Kind::problem});
  if (const std::string own = describe_own_inputs(results, dataset, entry); !own.empty())
    name.spans.push_back({"(" + own + ")", Span::Kind::aside});
  return name;
}

}  // namespace

std::vector<Table::Column> score_columns(const results::Dataset& dataset) {
  using Kind = Table::Column::Kind;
  std::vector<Table::Column> columns{
      {"#"}, {"Algorithm", Kind::name}, {"RMSE"}, {"95% interval"}, {"Gap"}};
  if (!results::has_one_stream(dataset)) columns.push_back({"Behind in"});
  columns.insert(columns.end(), {{"MSE (dB)"}, {"NMSE (dB)"}, {"p"}, {"Verdict", Kind::text}});
  return columns;
}

std::vector<Cell> score_cells(const results::Results& results, const results::Dataset& dataset,
                              const results::Placings& placings, const results::Placing& placing) {
  const results::Summary& summary = placing.summary;
  const Cell name = name_cell(results, dataset, *placing.entry);
  if (!summary.rmse) {
    const std::size_t rest = score_columns(dataset).size() - 2;
    return {{}, name, {.spans = {{summary.problem, Span::Kind::problem}}, .columns = rest}};
  }
  const auto rank = static_cast<double>(&placing - placings.rows.data() + 1);
  const Span::Kind weight = placing.leads() ? Span::Kind::strong : Span::Kind::plain;
  std::vector<Cell> cells{
      number_cell(grouped(rank), rank),
      name,
      {.spans = {{with_spread(summary.rmse, summary.rmse_std), weight}}, .order = summary.rmse},
      number_cell(interval_text(placing.interval),
                  placing.interval ? std::optional(placing.interval->high) : std::nullopt),
      number_cell(gap_figure(placing.gap), placing.gap.value_or(0))};
  if (!results::has_one_stream(dataset)) {
    cells.push_back(number_cell(behind_text(dataset, placing),
                                static_cast<double>(placing.runs_behind.value_or(0))));
  }
  cells.insert(cells.end(), {number_cell(decibels(summary.mse_db), summary.mse_db),
                             number_cell(decibels(summary.nmse_db), summary.nmse_db),
                             number_cell(p_text(placing.adjusted_p), placing.adjusted_p),
                             cell(to_string(placing.verdict), weight)});
  return cells;
}

}  // namespace kafbench::reports
