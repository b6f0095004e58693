#include "calls.hpp"

#include <fmt/format.h>

#include <numeric>
#include <results/calls.hpp>
#include <results/summary.hpp>
#include <schedule/shape.hpp>

#include "chart_layout.hpp"

namespace kafbench::run {

void hand_true_weights(trial::Trial& trial, const suite::Dataset& dataset,
                       const suite::Algorithm& algorithm, const Fold& fold) {
  const host::Call* call = algorithm.plugin->call();
  if (call == nullptr || !call->reads(host::Given::true_weights)) return;
  const bool may_change = std::ranges::any_of(dataset.weights, [&](const suite::Weight& weight) {
    if (!weight.column) return false;
    const auto varies = [&](bool is_imaginary) {
      const std::vector<double>& values = (*fold.table)[{*weight.column, is_imaginary}];
      return std::ranges::adjacent_find(values, std::not_equal_to()) != values.end();
    };
    return varies(false) || varies(true);
  });
  std::vector<std::size_t> edges((may_change ? trial.split.learned : 1) + 1);
  std::iota(edges.begin(), edges.end(), 0);
  const std::vector<results::Complex> stated =
      weight_error(dataset, algorithm, fold, edges, trial.split.learned)
          .value_or(trial::WeightError())
          .true_weights;
  const host::Form form = schedule::shape_of(algorithm.layout);
  const std::size_t slopes = form.targets() * form.dimension;
  for (std::size_t first = 0; first < stated.size(); first += slopes + 1) {
    // The slope in an input's real part is its weight.
    for (std::size_t i = 0; i < slopes; i += form.parts()) {
      const results::Complex weight =
          stated[first + i] * trial.samples->unit_of_input(i % form.dimension);
      if (!form.is_complex && weight.imag() != 0) {
        throw suite::SuiteError(
            fmt::format("{} on {}: w_true would be complex, but its inputs and targets are real",
                        algorithm.label, dataset.label));
      }
      trial.true_weights.push_back(weight.real());
      if (form.is_complex) trial.true_weights.push_back(weight.imag());
    }
  }
}

results::Call describe_call(const host::Plugin& plugin, const Audit& audit) {
  results::Call call{.text = plugin.source().call, .peeking = audit.peeking};
  add_sets(call, audit.sets);
  for (const host::Given answers : {host::Given::test_targets, host::Given::true_weights}) {
    if (plugin.call()->reads(answers)) call.handed.emplace_back(base::to_string(answers));
  }
  return call;
}

void add_sets(results::Call& call, const std::vector<host::Output>& sets) {
  for (const host::Output output : sets) {
    const std::string name = base::to_string(output);
    if (std::ranges::count(call.sets, name) == 0) call.sets.push_back(name);
  }
}

trial::TestCurve own_test_curve(const Audit& audit, const std::vector<std::size_t>& steps) {
  trial::TestCurve curve;
  if (!audit.has(host::Output::test_mse)) return curve;
  for (const std::size_t step : steps) {
    if (step > 0) curve.points.push_back({.learned = step});
  }
  return curve;
}

std::set<std::string> audit_notes(const results::Entry& entry, const Audit& audit) {
  std::set<std::string> notes;
  if (results::status_of(entry) != results::Status::ok) return notes;
  if (!audit.reason.empty())
    notes.insert(fmt::format("{} is untested for peeking: {}.", entry.label, audit.reason));
  if (audit.uses_later_inputs) {
    notes.insert(fmt::format(
        "The predictions of {} depend on later inputs, as they would if a signal were scaled by "
        "its whole power, or the answer padded at the wrong end. Those do not seem to be made from "
        "the target, but an online filter would not have them.",
        entry.label));
  }
  if (audit.clips_errors) {
    notes.insert(
        fmt::format("{} seems to clip e, so any error beyond that limit would be scored as too "
                    "small. If its code "
                    "returns y too, set that.",
                    entry.label));
  }
  return notes;
}

std::string why_not_in_benchmark(const suite::Suite& suite, const suite::Dataset& dataset,
                                 const suite::Algorithm& algorithm, const Audit& audit) {
  if (suite.version.empty() || dataset.category.empty()) return "";
  const results::Call call = describe_call(*algorithm.plugin, audit);
  const std::string own = results::own_source_of_score(call, suite.protocol.kind, *dataset.measure);
  if (own.empty()) return "";
  return fmt::format(
      "its score would be its own {}, and a benchmark with a version takes no figure that the code "
      "computes itself. Have the call set its predictions",
      own);
}

}  // namespace kafbench::run
