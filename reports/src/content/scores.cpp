#include "scores.hpp"

#include <reports/wording.hpp>

namespace kafbench::reports {

Cell name_cell(const results::Results& results, const results::Dataset& dataset,
               const results::Entry& entry) {
  Cell name = cell(entry.label);
  if (entry.search && dataset.is_tuned_on_test())
    name.spans.push_back({"(tuned on test data)", Span::Kind::problem});
  if (const std::string own = describe_own_inputs(results, dataset, entry); !own.empty())
    name.spans.push_back({"(" + own + ")", Span::Kind::aside});
  return name;
}

Cell interval_cell(const results::Placing& placing) {
  return number_cell(interval_text(placing.interval),
                     placing.interval ? std::optional(placing.interval->high) : std::nullopt);
}

std::vector<Table::Column> gap_columns(const results::Dataset& dataset) {
  if (results::has_one_stream(dataset)) return {{"Gap"}};
  return {{"Gap"}, {"Behind in"}};
}

std::vector<Cell> gap_cells(const results::Dataset& dataset, const results::Placing& placing) {
  std::vector cells{number_cell(gap_figure(placing.gap), placing.gap.value_or(0))};
  if (!results::has_one_stream(dataset)) {
    cells.push_back(number_cell(behind_text(dataset, placing),
                                static_cast<double>(placing.runs_behind.value_or(0))));
  }
  return cells;
}

}  // namespace kafbench::reports
