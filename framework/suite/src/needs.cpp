// What a plugin with a memory asks of its samples; see kafbench_ext_delay_line.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "sections.hpp"

namespace kafbench::suite {
namespace {

// Empty if the samples come as such a plugin needs them.
std::string fault_in_order(const Algorithm& algorithm, const Protocol& protocol,
                           const Draft& draft) {
  const pipeline::Layout& layout = algorithm.layout;
  const std::string& label = draft.dataset.label;
  if (protocol.kind == results::ProtocolKind::five_by_two)
    return R"(needs its samples in order, and 5x2 shuffles them; use "online" or "holdout")";
  if (draft.dataset.is_shuffled)
    return fmt::format("needs its samples in order, and those of {} are shuffled", label);
  if (layout.series > 1)
    return fmt::format(
        "keeps the past of one series, and the group of {} has {}; run each by itself", label,
        layout.series);
  if (layout.has_complex_values() && !layout.is_complex)
    return fmt::format("takes only real signals, and {} has complex ones", label);
  if (algorithm.plugin->needs().turns && layout.delay > 1)
    return fmt::format(
        "must learn each sample before it predicts the next, so it cannot take the delay {}",
        layout.delay);
  if (algorithm.plugin->needs().turns && layout.steps_ahead() > 1)
    return fmt::format(
        "must learn each sample before it predicts the next, so it cannot take the horizon {}; for "
        "a known delay, write it in the input, as in \"x[n-{}]\"",
        layout.horizon, layout.horizon);
  return "";
}

std::string fault_in_lags(const pipeline::Layout& layout) {
  constexpr std::size_t most_named = 5;
  Node::Names names;
  for (std::size_t i = 0; i < std::min(layout.inputs.size(), most_named); ++i)
    names.push_back(layout.inputs[i].name);
  const bool are_weighted = std::ranges::any_of(
      layout.inputs, [&](const auto& input) { return input.weight != layout.inputs[0].weight; });
  return fmt::format(
      "needs a delay line, which is the consecutive lags of one signal, latest first. Its inputs "
      "here are {}{}{}. Give it one input and an embedding, as in inputs = [{}] and embedding = "
      "256, or give compare --inputs and --lags",
      fmt::join(names, ", "),
      layout.inputs.size() > most_named
          ? fmt::format(" and {} more", layout.inputs.size() - most_named)
          : "",
      are_weighted ? ", with unequal weights" : "",
      settings::toml_string(layout.inputs[0].is_plain() ? layout.inputs[0].name : "x"));
}

}  // namespace

void meet_needs(const Node& node, const Protocol& protocol, const Draft& draft,
                Algorithm& algorithm) {
  const host::Needs& needs = algorithm.plugin->needs();
  if (!needs.order()) return;
  pipeline::Layout& layout = algorithm.layout;
  std::string fault = fault_in_order(algorithm, protocol, draft);
  if (fault.empty() && needs.lags && !layout.is_delay_line()) fault = fault_in_lags(layout);
  if (!fault.empty()) node.fail(fmt::format("{} {}", algorithm.plugin->id(), fault));
  layout.shares_scaling = layout.standardize && layout.is_delay_line();
}

}  // namespace kafbench::suite
