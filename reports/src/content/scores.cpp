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
  const results::Measure& measure = results::measure_of(dataset);
  std::vector<Table::Column> columns{{"#"}, {"Algorithm", Kind::name}, {measure.traits.label}};
  if (measure.counts_errors()) columns.push_back({"Errors"});
  columns.insert(columns.end(), {{"95% interval"}, {"Gap"}});
  if (!results::has_one_stream(dataset)) columns.push_back({"Behind in"});
  columns.insert(columns.end(), {{&measure == &results::default_measure() ? "MSE (dB)" : "RMSE"},
                                 {"NMSE (dB)"},
                                 {"p"},
                                 {"Verdict", Kind::text}});
  return columns;
}

std::vector<Cell> score_cells(const results::Results& results, const results::Dataset& dataset,
                              const results::Placings& placings, const results::Placing& placing) {
  const results::Summary& summary = placing.summary;
  const Cell name = name_cell(results, dataset, *placing.entry);
  if (!summary.is_ok()) {
    const std::size_t rest = score_columns(dataset).size() - 2;
    return {{}, name, {.spans = {{summary.problem, Span::Kind::problem}}, .columns = rest}};
  }
  const auto rank = static_cast<double>(&placing - placings.rows.data() + 1);
  const Span::Kind weight = placing.leads() ? Span::Kind::strong : Span::Kind::plain;
  const results::Measure& measure = *placings.measure;
  const bool is_by_rmse = &measure == &results::default_measure();
  const std::string rmse = with_spread(summary.rmse, summary.rmse_std);
  std::vector<Cell> cells{
      placing.score ? number_cell(grouped(rank), rank) : Cell{},
      name,
      {.spans = {{is_by_rmse ? rmse : score_text(measure, placing.score), weight}},
       .order = placing.score}};
  if (measure.counts_errors())
    cells.push_back(number_cell(count_text(placing.count), placing.score));
  cells.insert(
      cells.end(),
      {number_cell(interval_text(measure, placing.interval),
                   placing.interval ? std::optional(placing.interval->high) : std::nullopt),
       number_cell(gap_figure(placing.gap),
                   placing.score ? std::optional(placing.gap.value_or(0)) : std::nullopt)});
  if (!results::has_one_stream(dataset)) {
    cells.push_back(number_cell(behind_text(dataset, placing),
                                static_cast<double>(placing.runs_behind.value_or(0))));
  }
  cells.insert(cells.end(), {is_by_rmse ? number_cell(decibels(summary.mse_db), summary.mse_db)
                                        : number_cell(rmse, summary.rmse),
                             number_cell(decibels(summary.nmse_db), summary.nmse_db),
                             number_cell(p_text(placing.adjusted_p), placing.adjusted_p),
                             cell(to_string(placing.verdict), weight)});
  return cells;
}

}  // namespace kafbench::reports
