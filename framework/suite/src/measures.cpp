// What a dataset is ranked and tuned by.
#include <fmt/format.h>

#include "sections.hpp"

namespace kafbench::suite {
namespace {

// Returns a sentence on the coding, or nothing if the column does not hold two labels.
std::string code_labels(const Node& column, const Dataset& dataset, datasets::SharedTable& table) {
  const std::size_t index = any_column(column, *table, dataset);
  if (!table->columns[index].is_category()) return "";
  datasets::Table coded = *table;
  datasets::Column& labelled = coded.columns[index];
  if (!code_two_labels(labelled)) return "";
  coded.remarks.push_back(datasets::describe_coding(labelled));
  std::string coding = coded.remarks.back();
  table = std::make_shared<const datasets::Table>(std::move(coded));
  return coding;
}

void code_labels(const Node& column, Dataset& dataset) try {
  datasets::Source& source = dataset.source;
  if (source.checksum.empty() || source.system) return;
  datasets::SharedTable table = source.table(0);
  const std::string coding = code_labels(column, dataset, table);
  if (coding.empty()) return;
  source.table = datasets::for_every_seed(table);
  for (datasets::SharedTable& recording : source.recordings) {
    if (code_labels(column, dataset, recording) != coding)
      column.fail(
          fmt::format("every file must have the same two labels. In the first: {}", coding));
  }
} catch (const datasets::DataError&) {
  // Equations may add that column. If not, its own reader says what is wrong.
}

results::Exam exam_of(const Suite& suite, const Dataset& dataset, const datasets::Table& table) {
  results::Exam exam =
      dataset.exam(table, *dataset.rows, dataset.split(suite.protocol.kind, dataset.unscored));
  exam.asks_for_it = true;
  return exam;
}

// Of several targets, the first that the measure cannot take, as the end of a message.
std::string name_unfit_target(const Suite& suite, const Draft& draft,
                              const results::Measure& measure) {
  const Dataset& dataset = draft.dataset;
  const datasets::SharedTable table = dataset.for_testing(draft.table);
  const results::Exam whole = exam_of(suite, dataset, *table);
  for (std::size_t k = 0; whole.outputs > 1 && k < whole.outputs; ++k) {
    results::Exam one = whole;
    one.outputs = 1;
    one.truth = [&](std::size_t n, std::size_t /*output*/) { return whole.truth(n, k); };
    if (measure.traits.source != results::Measure::Source::weights && !measure.set_up(one))
      return fmt::format(
          ". That fails for {}; leave it out of the targets, or rank by another measure, such as "
          "rmse",
          dataset.column_names[dataset.layout.targets[k].scored()]);
  }
  return "";
}

// A measure that the command gave has no line, so its fault is put down to the dataset.
[[noreturn]] void refuse(const Node* named, const Suite& suite, const Draft& draft,
                         const results::Measure& measure) {
  (named != nullptr ? *named : *draft.node)
      .fail(fmt::format("on {}, the measure {} needs {}{}", draft.dataset.label,
                        measure.traits.name, measure.traits.needs,
                        name_unfit_target(suite, draft, measure)));
}

}  // namespace

const results::Measure& read_measure(const Node& node, bool for_tuning) {
  const results::Measure* named = results::find_measure(node.text());
  if (named != nullptr && named->traits.is_for_tuning && !for_tuning)
    node.fail(fmt::format("{} is for tuning only; put it under [tuning]", node.text()));
  const std::vector<std::string> names = results::measure_names(for_tuning);
  return results::measure_called(names[node.choice(names)]);
}

void read_measures(const Node* protocol, const Suite& suite, Draft& draft) {
  Dataset& dataset = draft.dataset;
  const Node* named = own_or_shared(draft, protocol, "measure");
  if (draft.node->items("target").size() > 1) dataset.measure = &results::measure_called("nmse_db");
  if (named != nullptr) dataset.measure = &read_measure(*named, false);
  if (!suite.measure.empty()) dataset.measure = &results::measure_called(suite.measure);
  dataset.names_measure = named != nullptr || !suite.measure.empty();
  dataset.tuning_measure = suite.tuning.measure != nullptr ? suite.tuning.measure : dataset.measure;
  for (const char* key : {"target", "truth"}) {
    for (const Node* column : draft.node->items(key)) {
      if (dataset.measure->counts_errors()) code_labels(*column, dataset);
    }
  }
}

bool can_measure(const Suite& suite, const Draft& draft, const results::Measure& measure) {
  const datasets::SharedTable table = draft.dataset.for_testing(draft.table);
  return static_cast<bool>(measure.set_up(exam_of(suite, draft.dataset, *table)));
}

void check_measures(const Node& root, const Suite& suite, Draft& draft) {
  const Dataset& dataset = draft.dataset;
  if (!can_measure(suite, draft, *dataset.measure))
    refuse(suite.measure.empty() ? own_or_shared(draft, root.find("protocol"), "measure") : nullptr,
           suite, draft, *dataset.measure);
  if (dataset.is_tuned() && dataset.tuning_measure != dataset.measure &&
      !can_measure(suite, draft, *dataset.tuning_measure))
    refuse(root.find("tuning")->find("measure"), suite, draft, *dataset.tuning_measure);
}

}  // namespace kafbench::suite
