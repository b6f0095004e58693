// The errors of several outputs, one by one.
#include <fmt/format.h>

#include <algorithm>
#include <reports/findings.hpp>
#include <results/signals.hpp>

#include "plain_words.hpp"
#include "subject.hpp"

namespace kafbench::reports {
namespace {

constexpr std::size_t most_listed_outputs = 12;
constexpr std::size_t most_outputs_in_one_table = 3;

struct OutputFigure {
  const char* heading;
  std::optional<double> results::OutputScore::*member;
  std::string (*text)(std::optional<double>);
};
constexpr OutputFigure output_rmse{"RMSE", &results::OutputScore::rmse,
                                   [](std::optional<double> rmse) { return significant(rmse, 4); }};
constexpr OutputFigure output_nmse{"NMSE (dB)", &results::OutputScore::nmse_db, decibels};

void add_output_column(const results::Dataset& dataset, std::size_t output,
                       const OutputFigure& figure, OutputTable& table) {
  double least = HUGE_VAL;
  for (OutputTable::Row& row : table.rows) {
    const auto value = results::output_scores(dataset, *row.entry)[output].*figure.member;
    row.scores.push_back({figure.text(value), value});
    least = std::min(least, value.value_or(HUGE_VAL));
  }
  for (OutputTable::Row& row : table.rows)
    row.scores.back().is_best = row.scores.back().value == least;
}

OutputTable output_table(const results::Dataset& dataset, const results::Placings& placings,
                         OutputTable table, const std::vector<OutputFigure>& figures) {
  for (const results::Placing& placing : placings.rows) {
    if (placing.summary.is_ok()) table.rows.push_back({placing.entry});
  }
  const std::size_t outputs = std::min(dataset.outputs.size(), most_listed_outputs);
  for (std::size_t output = 0; output < outputs; ++output) {
    for (const OutputFigure& figure : figures) {
      const std::string name = column_words(dataset.outputs[output]);
      table.headings.push_back(figures.size() > 1 ? name + ": " + figure.heading : name);
      add_output_column(dataset, output, figure, table);
    }
  }
  if (outputs < dataset.outputs.size())
    table.caption += fmt::format(" These are the first {} of {}; outputs.csv has all.", outputs,
                                 dataset.outputs.size());
  return table;
}

}  // namespace

std::vector<OutputTable> output_tables(const results::Dataset& dataset,
                                       const results::Placings& placings) {
  if (dataset.outputs.empty() || !placings.rows[0].summary.is_ok()) return {};
  const std::string runs =
      results::runs_differ(dataset) ? " Squared errors are averaged over the runs." : "";
  if (dataset.outputs.size() <= most_outputs_in_one_table)
    return {
        output_table(dataset, placings,
                     {"outputs", "The RMSE of each output, in its own unit, and its NMSE." + runs},
                     {output_rmse, output_nmse})};
  return {output_table(dataset, placings, {"outputs", "The NMSE of each output, in dB." + runs},
                       {output_nmse}),
          output_table(dataset, placings,
                       {"output-rmses", "The RMSE of each output, in its own unit." + runs},
                       {output_rmse})};
}

Block output_block(const Subject& subject) {
  Block block;
  for (const auto& [id, caption, headings, rows] :
       output_tables(subject.dataset, subject.placings)) {
    block.heading = "Each output";
    Table& table =
        block.tables.emplace_back(Table{.id = id,
                                        .caption = caption + " The lowest of each column is bold.",
                                        .columns = {{"Algorithm", Table::Column::Kind::name}}});
    for (const std::string& heading : headings) table.columns.push_back({heading});
    for (const auto& [entry, scores] : rows) {
      std::vector<Cell>& cells = table.rows.emplace_back(subject.row_for(*entry)).cells;
      for (const auto& [text, value, is_best] : scores)
        cells.push_back({{{text, is_best ? Span::Kind::strong : Span::Kind::plain}}, value});
    }
  }
  return block;
}

}  // namespace kafbench::reports
