// What a dataset is scored against.
#include <fmt/format.h>

#include <cmath>
#include <datasets/complex_text.hpp>

#include "constants.hpp"
#include "sections.hpp"

namespace kafbench::suite {
namespace {

void read_test_columns(const Node& node, const Suite& suite, Draft& draft) {
  if (suite.protocol.kind == results::ProtocolKind::online) {
    node.fail(
        R"(test_columns needs a test set, so kind = "holdout"; to score a stream against a clean column, use truth)");
  }
  for (const Node& member : node.members()) {
    if (draft.test && draft.test->swapped_keys.contains(member.key())) continue;
    const std::size_t column = find_column(member.key(), member, draft);
    if (!draft.dataset.test_columns.emplace(column, read_column(member, draft)).second)
      member.fail(fmt::format("test_columns has \"{}\" twice", draft.dataset.column_names[column]));
    const datasets::Column& other = draft.table->columns[draft.dataset.test_columns[column]];
    if (other.is_complex() && !draft.table->columns[column].is_complex())
      member.fail(fmt::format("{} is complex, so it cannot stand for {}, which is real", other.name,
                              draft.dataset.column_names[column]));
  }
}

void read_weight(const Node& node, Draft& draft) {
  Dataset& dataset = draft.dataset;
  if (!node.is_text()) return dataset.weights.push_back({node.number()});
  if (draft.constants && dataset.constants.contains(node.text())) {
    const datasets::Constant constant = read_constant(*draft.constants->find(node.text()));
    for (std::size_t i = 0; i < constant.values.size(); ++i)
      dataset.weights.push_back(
          {{constant.values[i], constant.imaginary.empty() ? 0 : constant.imaginary[i]}});
    draft.used_constants.insert(node.text());
    return;
  }
  const auto number = datasets::complex_in(node.text());
  if (number && std::ranges::count(dataset.column_names, node.text()) == 0)
    return dataset.weights.push_back({*number});
  const std::size_t column = read_column(node, draft);
  if (std::ranges::any_of(draft.table->columns[column].values,
                          [](double x) { return std::isnan(x); }))
    node.fail(fmt::format("the weight \"{}\" has missing values", node.text()));
  dataset.weights.push_back({.column = column});
}

// A swap must have an effect, and must not hand the answer to an algorithm.
void check_test_columns(const Node& node, const Draft& draft) {
  const Dataset& dataset = draft.dataset;
  const auto in_test = [&](std::size_t column) {
    return dataset.test_columns.contains(column) ? dataset.test_columns.at(column) : column;
  };
  std::set<std::size_t> used;
  std::set<std::size_t> scored;
  for (const pipeline::Target& target : dataset.layout.targets) {
    used.insert({target.column, target.scored()});
    scored.insert(in_test(target.scored()));
  }
  for (const Algorithm& algorithm : dataset.algorithms) {
    for (const pipeline::Input& term : algorithm.layout.inputs) {
      const std::size_t input = term.column;
      used.insert(input);
      if (algorithm.layout.distance(term) <= 0 && scored.contains(in_test(input))) {
        node.fail(
            fmt::format("in the test set, \"{}\" would be both an input and what is scored, which "
                        "gives the answer away",
                        dataset.column_names[in_test(input)]));
      }
    }
  }
  for (const auto& [column, other] : dataset.test_columns) {
    if (used.contains(column)) continue;
    node.fail(fmt::format(
        R"("{0}" is not an input, the target or the truth, so to swap it does nothing{1})",
        dataset.column_names[column],
        used.contains(other)
            ? fmt::format(R"(; did you mean {{ {} = "{}" }}?)", dataset.column_names[other],
                          dataset.column_names[column])
            : ""));
  }
}

// A rare impulse may leave two runs alike, so a few are looked at.
bool runs_have_own_data(const Suite& suite, const Draft& draft) {
  const Dataset& dataset = draft.dataset;
  const datasets::Source& source = dataset.source;
  if (dataset.origin.is_generator()) return true;
  if (!source.system && source.recordings.empty() && !dataset.origin.is_function()) return false;
  const std::size_t repetitions = std::max<std::size_t>(
      dataset.runs / suite.protocol.runs_in_a_repetition(), suite.decorrelation_inputs ? 2 : 1);
  for (std::size_t i = 1;
       i < std::min(repetitions, std::max<std::size_t>(source.recordings.size(), 5)); ++i) {
    const datasets::SharedTable table = suite.draw(dataset, i);
    for (const std::size_t column : dataset.used_columns()) {
      if (!table->columns[column].has_values_of(draft.table->columns[column])) return true;
    }
  }
  return false;
}

}  // namespace

const Node* own_or_shared(const Draft& draft, const Node* protocol, const std::string& key) {
  const Node* own = draft.node->find(key);
  return own != nullptr || protocol == nullptr ? own : protocol->find(key);
}

void read_scoring(const Node* protocol, const Suite& suite, const std::filesystem::path& folder,
                  Draft& draft) {
  if (const Node* swaps = own_or_shared(draft, protocol, "test_columns"))
    read_test_columns(*swaps, suite, draft);
  if (const Node* weights = own_or_shared(draft, protocol, "weights")) {
    const Node list = weights->is_table()
                          ? read_list_file(*weights, folder, &draft.lists, ListItems::complex)
                          : *weights;
    for (const Node* item : list.items()) read_weight(*item, draft);
  }
}

void finish_dataset(const Node& root, const Suite& suite, Draft& draft) {
  Dataset& dataset = draft.dataset;
  if (const Node* swaps = own_or_shared(draft, root.find("protocol"), "test_columns"))
    check_test_columns(*swaps, draft);
  const Node* weights = own_or_shared(draft, root.find("protocol"), "weights");
  const std::size_t count = dataset.weights.size();
  const std::size_t targets = dataset.layout.targets.size();
  const std::size_t pairs = targets * dataset.layout.inputs.size();
  // A sweep of the filter's length tries shorter and longer ones than the system has.
  const bool fits = dataset.sweep && dataset.sweep->has("embedding")
                        ? count > 0 && count % pairs == 0
                        : count == pairs * dataset.layout.embedding;
  if (weights != nullptr && !fits) {
    weights->fail(fmt::format(
        "weights needs a value for each lag of each input, latest first{}; that is {}, not {}",
        targets > 1 ? ", and all of those for each target in turn" : "",
        pairs * dataset.layout.embedding, count));
  }
  if (suite.presentation.shows_erle && dataset.layout.horizon != 0)
    dataset.notes.emplace_back("There is no ERLE, which is for a horizon of 0.");
  dataset.is_drawn = runs_have_own_data(suite, draft);
}

}  // namespace kafbench::suite
