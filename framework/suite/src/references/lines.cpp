#include "lines.hpp"

#include <fmt/format.h>

namespace kafbench::suite {
namespace {

void add_algorithm_settings(const Algorithm& algorithm, SweptSettings& settings) {
  using Type = host::Parameter::Type;
  const host::Parameters& parameters = algorithm.plugin->parameters();
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const host::Parameter& parameter = parameters[i];
    const auto& given = algorithm.given[i];
    if (!algorithm.sweep || !algorithm.sweep->has(parameter.name) || !given || given->empty() ||
        parameter.type == Type::boolean || parameter.type == Type::choice)
      continue;
    double value = given->front();
    bool is_whole = parameter.type == Type::integer;
    if (parameter.type == Type::literal) {
      const host::Literal& literal = parameter.literals[static_cast<std::size_t>(value)];
      value = literal.number();
      is_whole = literal.kind == host::Literal::Kind::integer;
    }
    if (std::isnan(value)) continue;
    SweptSetting& setting = settings[parameter.name];
    setting.is_whole = is_whole && (setting.values.empty() || setting.is_whole);
    setting.values.insert(value);
    setting.has_chart = setting.has_chart || algorithm.sweep->second.empty();
  }
}

SweptSettings settings_of(const Dataset& dataset, const std::vector<Draft*>& chosen) {
  SweptSettings settings;
  for (const Algorithm& algorithm : dataset.algorithms) add_algorithm_settings(algorithm, settings);
  if (!dataset.sweep) return settings;
  const results::DatasetSweep& own = *dataset.sweep;
  SweptSetting& setting = settings[own.parameter] = {
      .is_the_datasets = true,
      .is_whole = std::set<std::string>{"horizon", "embedding", "samples"}.contains(own.parameter),
      .has_chart = own.second.empty()};
  for (const Draft* point : chosen) setting.values.insert(point->dataset.sweep.value_or(own).value);
  if (!own.second.empty()) settings[own.second] = {{own.second_value}, true};
  return settings;
}

std::string read_line_label(const Node& node, const Dataset& dataset) {
  Node::Names taken = labels_of(dataset.algorithms);
  for (const Algorithm& algorithm : dataset.algorithms) taken.push_back(algorithm.series());
  for (const results::ReferenceLine& other : dataset.reference_lines) taken.push_back(other.label);
  return read_label(node, node.require("label", "\"Theory\"").text(), taken);
}

}  // namespace

void read_reference_line(const Node& node, const std::filesystem::path& folder,
                         std::vector<Draft>& drafts) {
  const bool has_formula = node.find("formula") != nullptr;
  if (!has_formula && node.find("file") == nullptr) return;
  if (has_formula) forbid(node, {"file"}, "does not go with formula");
  const Node* curve = node.find("curve");
  const bool is_msd = curve != nullptr && curve->choice({"mse", "msd"}) == 1;
  const std::vector<Draft*> chosen = named_or_only_experiment(node, drafts);
  for (Draft* draft : chosen) {
    Dataset& dataset = draft->dataset;
    if (is_msd && dataset.weights.empty())
      curve->fail("there is no chart of the weight error, since the dataset has no weights");
    const results::ReferenceLine blank{.label = read_line_label(node, dataset),
                                       .source = node.text("source").value_or(""),
                                       .is_msd = is_msd};
    const SweptSettings settings = settings_of(dataset, chosen);
    for (results::ReferenceLine& line :
         has_formula ? formula_lines(node, blank, settings, dataset)
                     : std::vector{file_line(node, folder, blank, settings, dataset)}) {
      if (!line.setting.empty() &&
          (!settings.at(line.setting).has_chart || settings.at(line.setting).values.size() < 2))
        node.fail(fmt::format(
            "there is no chart against {} to draw this on; that takes a sweep of it alone, over "
            "two values or more",
            line.setting));
      dataset.reference_lines.push_back(std::move(line));
    }
    // A line along the dataset's own sweep is the same at every point.
    if (dataset.sweep && dataset.reference_lines.back().setting == dataset.sweep->parameter) return;
  }
}

}  // namespace kafbench::suite
