// What a suite must hold for an algorithm that is a call; see host/call.hpp.
#include <fmt/format.h>

#include <regex>

#include "sections.hpp"

namespace kafbench::suite {
namespace {

// Why whole signals cannot stand for this dataset's order of events. Empty if they can.
std::string why_not_whole(const Dataset& dataset, const pipeline::Layout& layout) {
  if (layout.series > 1 && (dataset.arrivals || !layout.per_series.empty()))
    return "it has several series, whose targets become known by their own times";
  if (!layout.per_series.empty()) return "per_series holds samples back until a series has a unit";
  if (!dataset.arrivals) return "";
  return layout.horizon > 1
             ? fmt::format("at horizon {0}, each target is first known {0} samples later", layout.horizon)
             : "some targets are first known after later samples have been predicted";
}

void check_call(const Algorithm& algorithm, const Protocol& protocol, const Dataset& dataset) {
  const host::Call& call = *algorithm.plugin->call();
  const auto refuse = [&](const std::string& reason) {
    const std::string& place = algorithm.plugin->source().call_place;
    throw SuiteError(fmt::format("{}{}{} cannot run on {}: {}", place, place.empty() ? "" : ": ",
                                 algorithm.label, dataset.label, reason));
  };
  if (const std::string reason = why_not_whole(dataset, algorithm.layout); !reason.empty()) {
    refuse(reason +
           ". A call learns each target straight after its prediction, so it cannot learn one "
           "late, and would know more than its rivals. That needs a class with predict and learn");
  }
  if (call.reads_test_set() && protocol.kind == results::ProtocolKind::online)
    refuse(R"(X_test, x_test and d_test need a test set, so kind = "holdout" in [protocol])");
  if (call.reads(host::Given::true_weights) && dataset.weights.empty())
    refuse("w_true needs the dataset's true weights, as in weights = [1, 0.5]");
}

void note_unnamed_parameters(const Algorithm& algorithm, Dataset& dataset) {
  for (const host::Parameter& parameter : algorithm.plugin->parameters()) {
    if (algorithm.plugin->call()->names(parameter.name)) continue;
    const std::string note = fmt::format("The call of {} never names its parameter {}, so that has no effect.",
                                         algorithm.sweep ? algorithm.sweep->algorithm : algorithm.label, parameter.name);
    if (std::ranges::count(dataset.notes, note) == 0) dataset.notes.push_back(note);
  }
}

}  // namespace

void check_call_parameter(const Node& parameter) {
  const std::string& name = parameter.key();
  if (host::is_reserved_for_calls(name)) {
    parameter.fail(fmt::format(
        "{0} is a name that a call is given or sets, so no parameter can have it; call it {0}_value",
        name));
  }
  if (!std::regex_match(name, std::regex("[A-Za-z][A-Za-z0-9_]*")))
    parameter.fail(fmt::format(
        R"(a call has each parameter as a variable, and "{}" is not the name of one)", name));
}

void check_calls(const Protocol& protocol, Draft& draft) {
  for (const Algorithm& algorithm : draft.dataset.algorithms) {
    if (algorithm.plugin->call() == nullptr) continue;
    check_call(algorithm, protocol, draft.dataset);
    note_unnamed_parameters(algorithm, draft.dataset);
  }
}

}  // namespace kafbench::suite
