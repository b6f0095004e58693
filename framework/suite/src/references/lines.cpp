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

void check_symbol_errors(const Node& curve, const Suite& suite, const Draft& draft) {
  const results::Measure& ser = results::measure_called("ser");
  if (!can_measure(suite, draft, ser))
    curve.fail(fmt::format("there is no chart of the symbol error rate, since that needs {}",
                           ser.traits.needs));
  if (!draft.dataset.layout.has_complex_target() && !draft.dataset.asks_for(ser))
    curve.fail(R"(for a real target, a chart of the symbol error rate needs measure = "ser")");
}

results::Theorised read_curve(const Node& node, const Suite& suite, Draft& draft) {
  using results::Theorised;
  const Node* named = node.find("curve");
  if (named == nullptr) {
    if (draft.dataset.measure->counts_errors())
      draft.dataset.notes.push_back(fmt::format(
          R"({} is drawn as a mean squared error. If it is an error rate, give it curve = "{}".)",
          node.text("label").value_or(""), draft.dataset.measure->traits.name));
    return Theorised::mse;
  }
  const auto curve = read_kind<Theorised>(*named);
  if (curve == Theorised::msd && draft.dataset.weights.empty())
    named->fail("there is no chart of the weight error, since the dataset has no weights");
  if (curve == Theorised::ber && !can_measure(suite, draft, results::measure_called("ber")))
    named->fail(
        R"(there is no chart of the error rate, since the target has over two values; for symbols, use "ser")");
  if (curve == Theorised::ser) check_symbol_errors(*named, suite, draft);
  return curve;
}

void check_chart(const Node& node, const results::ReferenceLine& line,
                 const SweptSettings& settings) {
  if (!line.setting.empty() && !settings.at(line.setting).is_axis())
    node.fail(fmt::format(
        "there is no chart against {} to draw this on; that takes a sweep of it alone, over "
        "two values or more",
        line.setting));
  if (line.curve != results::Theorised::ber && line.curve != results::Theorised::ser) return;
  if (settings.empty() || (line.setting.empty() && !line.x.empty()))
    node.fail("an error rate is drawn only against a swept setting, and not against n");
  if (std::ranges::max(line.y) > 1) node.fail("an error rate is a share, so it cannot be over 1");
}

}  // namespace

void read_reference_line(const Node& node, const Suite& suite, const std::filesystem::path& folder,
                         std::vector<Draft>& drafts) {
  const bool has_formula = node.find("formula") != nullptr;
  if (!has_formula && node.find("file") == nullptr) return;
  if (has_formula) forbid(node, {"file"}, "does not go with formula");
  const std::vector<Draft*> chosen = named_or_only_experiment(node, drafts);
  for (Draft* draft : chosen) {
    Dataset& dataset = draft->dataset;
    const results::ReferenceLine blank{.label = read_line_label(node, dataset),
                                       .source = node.text("source").value_or(""),
                                       .curve = read_curve(node, suite, *draft),
                                       .styling = read_styling(node)};
    const SweptSettings settings = settings_of(dataset, chosen);
    std::vector<results::ReferenceLine> lines =
        has_formula ? formula_lines(node, blank, settings, suite.presentation.smoothing, dataset)
                    : std::vector{file_line(node, folder, blank, settings, dataset)};
    for (const results::ReferenceLine& line : lines) check_chart(node, line, settings);
    // A line along the dataset's own sweep is the same at every point, so the first holds it.
    const auto is_shared = [&](const results::ReferenceLine& line) {
      return dataset.sweep && line.setting == dataset.sweep->parameter;
    };
    if (draft != chosen.front()) std::erase_if(lines, is_shared);
    std::ranges::copy(lines, std::back_inserter(dataset.reference_lines));
    if (std::ranges::all_of(lines, is_shared)) return;
  }
}

}  // namespace kafbench::suite
