#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include <settings/parameters.hpp>
#include "sections.hpp"

namespace kafbench::suite {
namespace {

using Spacing = host::Parameter::Spacing;

SearchAxis declared_axis(const host::Parameters& parameters, std::size_t index) {
  const host::Parameter& declared = parameters[index];
  return {.parameter = index,
          .minimum = declared.search_minimum,
          .maximum = declared.search_maximum,
          .spacing = declared.search,
          .scale_power = declared.scale_power,
          .is_declared = true};
}

// Unless the suite says, the range is spaced as the plugin's own is, where that is possible.
SearchAxis read_range(const Node& node, const host::Plugin& plugin, std::size_t index) {
  const host::Parameter& declared = plugin.parameters()[index];
  if (!declared.is_numeric()) node.fail_expecting("a list of values to try");
  node.allow_only({"min", "max", "spacing"});
  const auto end = [&](const char* key) {
    const Node& value = node.require(key, "1");
    if (value.is_list()) value.fail_expecting("a number");
    return read_value(value, plugin, index)[0];
  };
  SearchAxis axis{
      .parameter = index, .minimum = end("min"), .maximum = end("max"), .spacing = declared.search};
  // Steps and widths matter by their ratios, and a class may have said nothing of them.
  if (plugin.language() != host::Language::native && axis.spacing == Spacing::none)
    axis.spacing = Spacing::log;
  if (axis.minimum >= axis.maximum) node.fail("min must be less than max");

  const Node* spacing = node.find("spacing");
  if (spacing != nullptr)
    axis.spacing = static_cast<Spacing>(spacing->choice({"linear", "log", "near-one"}) + 1);
  const bool impossible = (axis.spacing == Spacing::log && axis.minimum <= 0) ||
                          (axis.spacing == Spacing::near_one && axis.maximum >= 1);
  if (impossible && spacing != nullptr)
    spacing->fail("log needs min above 0, and near-one needs max below 1");
  if (impossible || axis.spacing == Spacing::none) axis.spacing = Spacing::linear;
  return axis;
}

SearchAxis read_declared(const Node& node, const host::Plugin& plugin, std::size_t index) {
  const host::Parameter& declared = plugin.parameters()[index];
  if (declared.search == Spacing::none) {
    node.fail(
        fmt::format("{0} declares no range for {1}; write tune = {{ {1} = [a, b] }} or {{ {1} = {{ "
                    "min = a, max = b }} }}",
                    plugin.id(), declared.name));
  }
  return declared_axis(plugin.parameters(), index);
}

SearchAxis read_axis(const Node& node, const host::Plugin& plugin) {
  const std::size_t index = find_parameter(node.key(), node, plugin);
  if (node.is_table()) return read_range(node, plugin, index);
  if (node.is_boolean() && node.boolean()) return read_declared(node, plugin, index);
  if (!node.is_list() || node.items().empty()) {
    node.fail_expecting("true, a list of values to try, or { min = …, max = … }");
  }
  return {.parameter = index, .values = read_values(node, plugin, index)};
}

std::vector<SearchAxis> all_declared_axes(const Algorithm& algorithm) {
  const host::Parameters& parameters = algorithm.plugin->parameters();
  std::vector<SearchAxis> axes;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (parameters[i].search != Spacing::none && !algorithm.given[i] &&
        std::ranges::count(algorithm.estimated, i) == 0 &&
        host::has_effect(parameters, i, algorithm.given, algorithm.layout.is_complex)) {
      axes.push_back(declared_axis(parameters, i));
    }
  }
  return axes;
}

// The least number of points in a grid, if that is the method and it has too few draws for them.
std::optional<double> oversized_grid(const std::vector<SearchAxis>& axes, const Tuning& tuning) {
  double least = 1;
  for (const SearchAxis& axis : axes)
    least *= axis.values.empty() ? 2 : static_cast<double>(axis.values.size());
  const bool fits =
      tuning.method != results::TuningMethod::grid || least <= static_cast<double>(tuning.draws);
  return fits ? std::nullopt : std::optional(least);
}

// What tune = true searches. A decaying step wins on the start of a stream, and then cannot follow
// a change, so online it must be asked for by name. Nor does it crowd the others out of a grid.
std::vector<SearchAxis> usual_axes(const Algorithm& algorithm, const Tuning& tuning) {
  std::vector<SearchAxis> axes = all_declared_axes(algorithm);
  if (tuning.is_online || oversized_grid(axes, tuning)) {
    std::erase_if(axes, [&](const SearchAxis& axis) {
      return algorithm.plugin->parameters()[axis.parameter].name == "step_decay";
    });
  }
  return axes;
}

void check_grid_fits(const Node& node, const std::vector<SearchAxis>& axes, const Tuning& tuning) {
  if (const auto least = oversized_grid(axes, tuning)) {
    node.fail(
        fmt::format("this grid has at least {} points, and every algorithm gets {} draws; raise "
                    "draws in [tuning]",
                    *least, tuning.draws));
  }
}

}  // namespace

bool has_search_ranges(const Algorithm& algorithm) { return !all_declared_axes(algorithm).empty(); }

Tuning read_tuning(const Node* node, const Protocol& protocol) {
  Tuning tuning{.is_online = protocol.kind == results::ProtocolKind::online};
  if (node == nullptr) return tuning;
  node->allow_only({"method", "draws", "choose_on", "validation", "against", "estimate_samples",
                    "measure", "pilot_runs"});
  if (const Node* measure = node->find("measure")) tuning.measure = &read_measure(*measure, true);
  tuning.estimate_samples =
      node->integer("estimate_samples", 10, 10'000).value_or(tuning.estimate_samples);
  if (const Node* against = node->find("against"))
    tuning.against_truth = against->choice({"target", "truth"}) == 1;
  if (const Node* method = node->find("method"))
    tuning.method = read_kind<results::TuningMethod>(*method);
  tuning.draws = node->integer("draws", 1, 100'000).value_or(tuning.draws);
  if (const Node* on = node->find("choose_on"))
    tuning.data = static_cast<Tuning::Data>(on->choice({"validation", "test", "pilot"}));
  if (tuning.data != Tuning::Data::pilot)
    forbid(*node, {"pilot_runs"}, R"(goes with choose_on = "pilot")");
  tuning.pilot_runs = node->integer("pilot_runs", 1, 1'000'000);
  if (const Node* share = node->find("validation")) {
    if (tuning.data != Tuning::Data::validation)
      share->fail(fmt::format(R"(validation does not go with choose_on = "{}")",
                              node->text("choose_on").value_or("")));
    if (share->number() <= 0 || share->number() >= 1)
      share->fail_expecting("a fraction between 0 and 1");
    tuning.validation = share->number();
  }
  return tuning;
}

std::vector<std::size_t> read_estimated(const Node* estimate, const Algorithm& algorithm) {
  if (estimate == nullptr || (estimate->is_boolean() && !estimate->boolean())) return {};
  const host::Plugin& plugin = *algorithm.plugin;
  const host::Estimator& estimator = plugin.estimator();
  if (estimator.parameters.empty())
    estimate->fail(fmt::format("{} cannot estimate its parameters; tune = true searches for them",
                               plugin.id()));
  if (algorithm.layout.is_complex)
    estimate->fail(
        fmt::format("{} estimates its parameters only on real data; tune = true searches for them",
                    plugin.id()));
  const auto is_open = [&](std::size_t i) { return !algorithm.given[i] && algorithm.may_use(i); };
  std::set<std::size_t> chosen;
  if (estimate->is_boolean()) {
    std::ranges::copy_if(std::span(estimator.parameters).first(estimator.usual),
                         std::inserter(chosen, chosen.end()), is_open);
  } else {
    Node::Names names;
    for (const std::size_t i : estimator.parameters) names.push_back(plugin.parameters()[i].name);
    for (const Node* name : estimate->items()) {
      const std::size_t index = *chosen.insert(estimator.parameters[name->choice(names)]).first;
      if (!is_open(index))
        name->fail(fmt::format(
            "{} is already set, or has no effect with these params, so it cannot be estimated",
            name->text()));
    }
  }
  if (chosen.empty()) estimate->fail("no parameter is left to estimate");
  return {chosen.begin(), chosen.end()};
}

std::vector<SearchAxis> read_axes(const Node* tune, const Algorithm& algorithm,
                                  const Tuning& tuning) {
  if (tune == nullptr) return {};
  const host::Plugin& plugin = *algorithm.plugin;
  std::vector<SearchAxis> axes;
  const auto add = [&](const Node& node, SearchAxis axis) {
    const std::string& name = plugin.parameters()[axis.parameter].name;
    if (algorithm.given[axis.parameter])
      node.fail(fmt::format("{} is in both {} and tune; remove one", name,
                            algorithm.sweep && algorithm.sweep->has(name) ? "sweep" : "params"));
    if (std::ranges::count(algorithm.estimated, axis.parameter) > 0)
      node.fail(fmt::format("{} is in both estimate and tune; remove one", name));
    if (std::ranges::count(axes, axis.parameter, &SearchAxis::parameter) > 0)
      node.fail(fmt::format("tune has {} twice", name));
    axes.push_back(std::move(axis));
  };
  if (tune->is_table()) {
    for (const Node& member : tune->members()) add(member, read_axis(member, plugin));
  } else if (tune->is_list()) {
    for (const Node* name : tune->items())
      add(*name, read_declared(*name, plugin, find_parameter(name->text(), *name, plugin)));
  } else if (tune->boolean()) {
    axes = usual_axes(algorithm, tuning);
  }
  // The draws should not depend on the order in which the suite names the parameters.
  std::ranges::sort(axes, {}, &SearchAxis::parameter);
  check_grid_fits(*tune, axes, tuning);
  return axes;
}

}  // namespace kafbench::suite
