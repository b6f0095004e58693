#include <fmt/format.h>

#include <algorithm>
#include <schedule/shape.hpp>
#include <set>

#include <settings/parameters.hpp>
#include "sections.hpp"

namespace kafbench::suite {
namespace {

void check_keys(const Node& node, const host::Plugin* plugin) {
  const Node::Names keys{"plugin",        "python",      "matlab",     "label",  "params",
                         "tune",          "published",   "datasets",   "inputs", "embedding",
                         "center_target", "standardize", "difference", "sweep",  "estimate",
                         "input_weights", "optional",    "call",       "path",   "color",
                         "dash",          "latex_label"};
  for (std::size_t i = 0; plugin != nullptr && i < plugin->parameters().size(); ++i) {
    const std::string& name = plugin->parameters()[i].name;
    const Node* stray = node.find(name);
    if (stray == nullptr || std::ranges::count(keys, name) > 0) continue;
    stray->fail(
        fmt::format("{0} is a parameter of {1}; write params = {{ {0} = … }}", name, plugin->id()));
  }
  node.allow_only(keys);
}

// Only the plugin knows which values go together. Any other failure is left for the trial.
void check_plugin_agrees(const Node& node, const Algorithm& algorithm) {
  const host::Plugin& plugin = *algorithm.plugin;
  const host::Form form = schedule::shape_of(algorithm.layout);
  host::Values values = host::resolve(plugin.parameters(), algorithm.given, form.length(), 1);
  // A constructor may need a value that only the search gives it.
  for (const SearchAxis& axis : algorithm.axes) {
    if (plugin.parameters()[axis.parameter].is_unset(values[axis.parameter]))
      values[axis.parameter] = axis.values.empty() ? host::Value{axis.minimum} : axis.values[0];
  }
  const std::string reason = plugin.rehearse(values, form);
  const Node* params = node.find(plugin.call() != nullptr ? "call" : "params");
  if (!reason.empty())
    (params != nullptr ? *params : node).fail(fmt::format("{}: {}", plugin.id(), reason));
}

const SearchAxis* find_axis(const Algorithm& algorithm, std::size_t parameter) {
  const auto found = std::ranges::find(algorithm.axes, parameter, &SearchAxis::parameter);
  return found == algorithm.axes.end() ? nullptr : &*found;
}

void check_domains(const Node& node, const Algorithm& algorithm, const Dataset& dataset) {
  const host::Parameters& parameters = algorithm.plugin->parameters();
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const std::string reason = host::why_unsuited(parameters[i], algorithm.layout.is_complex);
    if (reason.empty() || (!algorithm.given[i] && find_axis(algorithm, i) == nullptr)) continue;
    const bool is_swept = algorithm.sweep && algorithm.sweep->has(parameters[i].name);
    node.find(is_swept             ? "sweep"
              : algorithm.given[i] ? "params"
                                   : "tune")
        ->fail(fmt::format("{}: {}, such as {}", algorithm.plugin->id(), reason, dataset.label));
  }
}

void note_idle_parameters(const Algorithm& algorithm, Dataset& dataset) {
  const host::Parameters& parameters = algorithm.plugin->parameters();
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if ((!algorithm.given[i] && find_axis(algorithm, i) == nullptr) || algorithm.may_use(i))
      continue;
    dataset.notes.push_back(fmt::format("{} sets {}, which has an effect only with {}.",
                                        algorithm.label, parameters[i].name,
                                        host::describe_condition(parameters, i)));
  }
}

void note_tuning(const Node* tune, const Algorithm& algorithm, Draft& draft) {
  const bool has_only_decay = tune != nullptr && tune->is_boolean() && tune->boolean() &&
                              algorithm.axes.empty() && has_search_ranges(algorithm);
  draft.asks_for_tuning = draft.asks_for_tuning || has_only_decay || !algorithm.axes.empty() ||
                          !algorithm.estimated.empty();
  if (tune != nullptr && tune->is_boolean() && tune->boolean() && !has_search_ranges(algorithm) &&
      algorithm.plugin->language() != host::Language::native) {
    draft.dataset.notes.push_back(fmt::format(
        "{} is not tuned, since it declares no search range. A suite can give one, as in tune = {{ "
        "step = {{ min = 0.01, max = 1 }} }}.",
        algorithm.label));
  }
  if (!has_only_decay) return;
  draft.dataset.notes.push_back(fmt::format(
      R"({} is not tuned: only step_decay is left to search, and that needs tune = ["step_decay"].)",
      algorithm.label));
}

// Each of `points` at each value of one more parameter.
std::vector<Algorithm> at_each_value(const std::vector<Algorithm>& points, const Node& list) {
  const host::Plugin& plugin = *points[0].plugin;
  const std::size_t index = find_parameter(list.key(), list, plugin);
  const host::Parameter& parameter = plugin.parameters()[index];
  if (points[0].given[index])
    list.fail(fmt::format("{} is in both params and sweep; remove one", list.key()));
  const std::vector<host::Value> values = read_values(list, plugin, index);
  std::vector<Algorithm> more;
  for (const Algorithm& earlier : points) {
    for (const host::Value& value : values) {
      Algorithm& point = more.emplace_back(earlier);
      results::SweepPoint& place =
          point.sweep ? *point.sweep : point.sweep.emplace(results::SweepPoint{point.label});
      point.given[index] = value;
      place.values.push_back(parameter.format(value));
      (earlier.sweep ? place.second : place.parameter) = parameter.name;
      if (earlier.sweep) point.label.pop_back();
      point.label +=
          fmt::format("{}{} = {})", earlier.sweep ? ", " : " (", list.key(), place.values.back());
    }
  }
  return more;
}

// The algorithm at each point of its sweep, or else by itself.
std::vector<Algorithm> swept(const Node& node, const Algorithm& algorithm) {
  std::vector points{algorithm};
  const Node* sweep = node.find("sweep");
  if (sweep == nullptr) return points;
  for (const Node* list : swept_settings(*sweep, "{ budget = [10, 30, 100] }"))
    points = at_each_value(points, *list);
  if (algorithm.published)
    sweep->fail("a sweep has no one score to set beside published; use [[reference]]");
  return points;
}

// Each { file = … } in a call's params becomes a list before it is opened, since it declares no
// types.
void read_lists_of_call(Node& algorithm, const std::filesystem::path& folder, ListFiles& read) {
  const Node* params = algorithm.find("params");
  if (algorithm.find("call") != nullptr && params != nullptr && params->is_table())
    algorithm.set(with_lists_from_files(*params, folder, &read));
}

// A class may take a table, so it gets a list only where it declares one.
void read_declared_lists(Node& algorithm, const host::Plugin& plugin, const Folders& folders,
                         ListFiles& read) {
  const Node* params = algorithm.find("params");
  if (plugin.call() != nullptr || params == nullptr || !params->is_table()) return;
  algorithm.set(params->with_each([&](const Node& member) {
    const host::Parameter& declared =
        plugin.parameters()[find_parameter(member.key(), member, plugin)];
    const bool is_list = declared.type == host::Parameter::Type::real_list;
    if (is_list && names_public_list(member)) return read_public_list(member, folders.data, read);
    return is_list && names_list_file(member) ? read_list_file(member, folders.suite, &read)
                                              : member;
  }));
}

// The labels that the next algorithm cannot have.
Node::Names taken_labels(const Dataset& dataset) {
  Node::Names labels = labels_of(dataset.algorithms);
  for (const Algorithm& algorithm : dataset.algorithms) {
    if (algorithm.sweep) labels.push_back(algorithm.sweep->algorithm);
  }
  return labels;
}

}  // namespace

bool Algorithm::may_use(std::size_t parameter) const {
  const auto is_searched = [&](const auto& condition) {
    return condition && find_axis(*this, condition->index) != nullptr;
  };
  const host::Parameter& declared = plugin->parameters()[parameter];
  if (!declared.suits(layout.is_complex)) return false;
  return is_searched(declared.only_with) || is_searched(declared.or_with) ||
         host::has_effect(plugin->parameters(), parameter, given, layout.is_complex);
}

std::optional<std::string> Algorithm::scaled_parameter() const {
  const host::Parameters& parameters = plugin->parameters();
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const SearchAxis* axis = find_axis(*this, i);
    const double power = axis != nullptr ? axis->scale_power : parameters[i].scale_power;
    if (power != 0 && !given[i] && may_use(i)) return parameters[i].name;
  }
  return std::nullopt;
}

void read_algorithm(Node node, Entrants& entrants, const std::filesystem::path& folder,
                    const Suite& suite, std::vector<Draft>& drafts) {
  // A misspelt key is the likeliest reason why it names none.
  if (node.find("plugin") == nullptr && node.find("python") == nullptr &&
      node.find("matlab") == nullptr)
    check_keys(node, nullptr);
  ListFiles lists;
  read_lists_of_call(node, folder, lists);
  const host::Plugin* const found = entrants.read(node, folder);
  if (found == nullptr) return check_keys(node, nullptr);
  const host::Plugin& plugin = *found;
  check_keys(node, &plugin);
  read_declared_lists(node, plugin, {folder, suite.data_directory}, lists);
  const host::GivenValues given = read_parameters(node.find("params"), plugin);

  std::vector<Draft*> chosen;
  for (const Node* label : node.items("datasets")) {
    for (Draft* draft : find_datasets(*label, drafts)) {
      if (std::ranges::count(chosen, draft) == 0) chosen.push_back(draft);
    }
  }
  if (const Node* listed = node.find("datasets"); listed == nullptr) {
    for (Draft& draft : drafts) chosen.push_back(&draft);
  } else if (chosen.empty()) {
    listed->fail("datasets is empty; leave it out to run on all of them");
  }

  std::set<std::pair<host::GivenValues, host::Form>> checked;
  for (Draft* draft : chosen) {
    lists.record_in(draft->dataset);
    const Algorithm written{.label = read_label(node, plugin.id(), taken_labels(draft->dataset)),
                            .plugin = &plugin,
                            .given = given,
                            .layout = read_algorithm_layout(node, *draft, plugin),
                            .published = read_published(node, *draft, drafts, chosen.size()),
                            .styling = read_styling(node)};
    for (Algorithm& algorithm : swept(node, written)) {
      if (std::ranges::count(draft->dataset.algorithms, algorithm.label, &Algorithm::label) > 0)
        node.fail(fmt::format("the sweep gives \"{}\" twice", algorithm.label));
      algorithm.estimated = read_estimated(node.find("estimate"), algorithm);
      algorithm.axes = read_axes(node.find("tune"), algorithm, suite.tuning);
      meet_needs(node, suite.protocol, *draft, algorithm);
      check_domains(node, algorithm, draft->dataset);
      if (checked.emplace(algorithm.given, schedule::shape_of(algorithm.layout)).second)
        check_plugin_agrees(node, algorithm);
      note_tuning(node.find("tune"), algorithm, *draft);
      note_idle_parameters(algorithm, draft->dataset);
      draft->dataset.algorithms.push_back(std::move(algorithm));
    }
  }
  plugin.rest();
}

}  // namespace kafbench::suite
