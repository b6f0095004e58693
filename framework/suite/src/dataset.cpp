#include <fmt/format.h>

#include <datasets/equations.hpp>
#include <datasets/generators.hpp>
#include <regex>

#include "sections.hpp"

namespace kafbench::suite {
namespace {

constexpr std::size_t most_sweep_points = 1000;

void read_changes(const Node& node, Draft& draft) {
  datasets::Source& source = draft.dataset.source;
  std::vector<std::size_t>& changes = source.changes;
  if (source.system && changes.empty()) changes = source.system->changes(source.system_rows);
  if (node.find("changes") != nullptr) changes.clear();
  for (const Node* item : node.items("changes")) {
    const std::size_t least = (changes.empty() ? source.first_row : changes.back()) + 1;
    changes.push_back(item->integer(least, source.first_row + draft.table->rows() - 1));
  }
  // A suite counts the rows of its file.
  const pipeline::Rows& file_rows = draft.dataset.timeline.file_rows;
  if (file_rows.empty() || node.find("changes") == nullptr) return;
  for (std::size_t& row : changes) row = std::ranges::find(file_rows, row) - file_rows.begin();
  std::ranges::sort(changes);
}

void count_runs(const Protocol& protocol, Dataset& dataset) {
  std::size_t repetitions = protocol.repetitions.value_or(1);
  if (const std::size_t files = dataset.source.recordings.size(); files > 0) {
    repetitions = std::min(protocol.repetitions.value_or(files), files);
    if (repetitions < files)
      dataset.notes.push_back(fmt::format(
          "Only the first {} of the {} files are used, as runs asks.", repetitions, files));
    if (protocol.repetitions > files)
      dataset.notes.push_back(
          fmt::format("runs asks for {}, but each of the {} files is used only once.",
                      protocol.repetitions.value_or(0), files));
  }
  dataset.runs = repetitions * protocol.runs_in_a_repetition();
}

// Once its source is open.
void read_table(const Node* protocol, const Suite& suite, const Folders& folders, Opened& opened,
                Draft& draft) {
  const Node& node = *draft.node;
  Dataset& dataset = draft.dataset;
  for (const char* key : {"name", "generator", "python", "matlab", "sheet"}) {
    if (const Node* value = node.find(key)) dataset.origin.keys[key] = value->items()[0]->text();
  }
  if (const Node* files = node.find("file")) record_files(*files, dataset.origin);
  if (const auto description = node.text("description")) dataset.source.description = *description;
  read_measures(protocol, suite, draft);
  const auto given = dataset.source.table;
  read_timeline(suite, draft);
  read_system(protocol, suite, folders.suite, draft);
  draft.table = suite.draw(dataset, 0);
  dataset.timeline.count_rows_from(dataset.source.first_row, draft.table->rows());
  std::ranges::copy(draft.table->remarks, std::back_inserter(dataset.notes));
  if (!dataset.timeline.table && !dataset.source.checksum.empty())
    dataset.timeline.table = draft.table;
  std::ranges::copy(dataset.timeline.remarks, std::back_inserter(dataset.notes));
  for (const datasets::Column& column : draft.table->columns)
    dataset.column_names.push_back(column.name);
  count_runs(suite.protocol, dataset);
  if (own_or_shared(draft, protocol, "test_file") != nullptr ||
      own_or_shared(draft, protocol, "test_rows") != nullptr)
    read_test_set(protocol, suite, folders, *given(suite.data_seed(0)), opened, draft);
}

// What is predicted from what, and how it is scored.
void read_task(const Node* protocol, const Suite& suite, const Folders& folders, Draft& draft) {
  const Node& node = *draft.node;
  Dataset& dataset = draft.dataset;
  read_scoring(protocol, suite, folders.suite, draft);
  draft.lists.record_in(dataset);
  read_dataset_layout(protocol, draft);
  read_local_lags(draft);
  read_guards(suite, draft);
  read_answer_keys(protocol, draft);
  read_changes(node, draft);
  dataset.threshold_db = node.number("threshold_db");
  for (const auto& constant : dataset.constants) {
    const std::string& name = constant.first;
    if (draft.used_constants.contains(name)) continue;
    if (dataset.sweep && dataset.sweep->has(name))
      node.find("sweep")->fail(fmt::format(
          "nothing uses the constant {}, so every point of the sweep would be the same", name));
    dataset.notes.push_back(idle_constant_note(name));
  }
}

// Whether its system has a use for a value of that name.
bool takes_setting(const Node& dataset, const std::string& name) {
  if (const auto chosen = dataset.text("generator")) {
    const auto& all = datasets::generators();
    const auto found = std::ranges::find(all, *chosen, &datasets::Generator::name);
    return found != all.end() &&
           std::ranges::count(found->parameters, name, &datasets::GeneratorParameter::name) > 0;
  }
  const std::regex word("\\b" + name + "\\b");
  return function_of(dataset) != nullptr ||
         std::ranges::any_of(dataset.items("equations"), [&](const Node* equation) {
           return equation->is_text() && std::regex_search(equation->text(), word);
         });
}

// The table of the dataset that a swept name belongs in. Empty for a key of the dataset itself.
std::string home_of(const Node& swept, const Node& dataset) {
  const std::string& name = swept.key();
  const Node* constants = dataset.find("constants");
  if (constants != nullptr && constants->find(name) != nullptr) return "constants";
  if (name == "horizon" || name == "embedding") return "";
  if (name == "delay" && !takes_setting(dataset, name)) return "";
  if (dataset.find("generator") != nullptr) return "params";
  if (name == "samples") return "";
  if (dataset.find("equations") == nullptr && function_of(dataset) == nullptr)
    swept.fail(fmt::format(
        "a file can sweep its horizon, delay, embedding or samples; {} needs equations that use it",
        name));
  return "constants";
}

// Each of `points` at each value of one more setting.
std::vector<Draft> at_each_value(const std::vector<Draft>& points, const Node& list) {
  if (!list.is_list() || list.items().empty() || list.items().size() > most_sweep_points)
    list.fail_expecting(fmt::format("a list of 1 to {} numbers", most_sweep_points));
  std::set<double> values;
  for (const Node* value : list.items()) {
    if (!values.insert(value->number()).second)
      value->fail(fmt::format("the sweep has {} twice", value->number()));
  }
  std::vector<Draft> more;
  for (const Draft& earlier : points) {
    for (const Node* value : list.items()) {
      Node point = *earlier.node;
      point.set(*value, home_of(list, point));
      more.push_back({std::make_shared<const Node>(std::move(point))});
      results::DatasetSweep place{.parameter = list.key(), .value = value->number()};
      if (const auto& first = earlier.dataset.sweep)
        place = {"", first->parameter, first->value, list.key(), value->number()};
      more.back().dataset.sweep = place;
    }
  }
  return more;
}

// The dataset at each point of its sweep, or else by itself.
std::vector<Draft> sweep_points(const Node& node) {
  std::vector points{Draft{std::make_shared<const Node>(node)}};
  if (const Node* sweep = node.find("sweep")) {
    for (const Node* list : swept_settings(*sweep, "{ snr = [0, 10, 20] }"))
      points = at_each_value(points, *list);
  }
  return points;
}

}  // namespace

std::vector<const Node*> swept_settings(const Node& sweep, const std::string& example) {
  if (!sweep.is_table() || sweep.members().empty())
    sweep.fail_expecting("a setting with its values, such as " + example);
  std::vector<const Node*> lists = sweep.members_as_written();
  if (lists.size() > 2)
    sweep.fail(
        "a sweep has one setting, or two for a heat map; write a section for each value of "
        "the third");
  if (lists.size() == 2 && lists[0]->items().size() * lists[1]->items().size() > most_sweep_points)
    sweep.fail(fmt::format("a sweep of two settings has at most {} points", most_sweep_points));
  return lists;
}

void read_dataset(const Node& node, const Node* protocol, const Suite& suite,
                  const Folders& folders, const host::Registry& plugins,
                  std::vector<Draft>& drafts) {
  node.allow_only(
      {"name",          "file",        "generator",  "params",     "python",       "matlab",
       "equations",     "constants",   "initial",    "samples",    "sweep",        "label",
       "description",   "sheet",       "header",     "decimal",    "separator",    "skip_rows",
       "target",        "truth",       "inputs",     "embedding",  "horizon",      "pad",
       "center_target", "standardize", "difference", "changes",    "threshold_db", "test_columns",
       "held",          "weights",     "time",       "group",      "dates",        "missing",
       "input_weights", "category",    "optional",   "measure",    "outliers",     "per_series",
       "restarts",      "shuffle",     "amounts",    "local_lags", "rows",         "test_file",
       "test_rows",     "known",       "delay",      "bounds"});
  const Node::Names taken = dataset_labels(drafts);
  Opened opened;
  for (Draft& draft : sweep_points(node)) {
    Dataset& dataset = draft.dataset;
    open_source(protocol, suite, folders, plugins, opened, draft);
    dataset.label = read_label(node, dataset.source.name, taken);
    dataset.category = node.text("category").value_or("");
    if (auto& sweep = dataset.sweep) {
      sweep->experiment = dataset.label;
      dataset.label += fmt::format(
          " ({} = {}{})", sweep->parameter, sweep->value,
          sweep->second.empty() ? ""
                                : fmt::format(", {} = {}", sweep->second, sweep->second_value));
      if (std::ranges::count(taken, dataset.label) > 0)
        node.fail(fmt::format("the label \"{}\" is used twice; change one", dataset.label));
    }
    read_table(protocol, suite, folders, opened, draft);
    dataset.is_shuffled = draft.node->boolean("shuffle").value_or(false);
    dataset.sample_rate = draft.table->sample_rate;
    read_task(protocol, suite, folders, draft);
    drafts.push_back(std::move(draft));
  }
}

}  // namespace kafbench::suite
