#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <results/calls.hpp>
#include <set>

#include "relabel.hpp"

namespace kafbench::results {
namespace {

bool is_among(const std::vector<std::string>& names, const char* name) {
  return std::ranges::count(names, name) > 0;
}

void note_call(const Entry& entry, Dataset& dataset) {
  const auto note = [&](const std::string& text) {
    if (std::ranges::count(dataset.notes, text) == 0) dataset.notes.push_back(text);
  };
  if (const std::vector<std::string> own = own_figures(entry); !own.empty()) {
    note(fmt::format(
        "{} has figures that its own code computes: {}. Those hold no prediction, so they are "
        "untested: nothing here can check them, or test them for peeking.",
        entry.series(), fmt::join(own, " and ")));
  }
  std::vector<std::string> answers;
  for (const std::string& name : entry.call.value_or(Call()).handed)
    answers.push_back(
        fmt::format("the {} ({})", name == "d_test" ? "test targets" : "true weights", name));
  if (!answers.empty())
    note(fmt::format("The code of {} was handed the answers: {}.", entry.series(),
                     fmt::join(answers, " and ")));
}

}  // namespace

std::vector<std::string> own_figures(const Entry& entry) {
  std::vector<std::string> own;
  for (const char* name : {"e2", "test_mse", "msd"}) {
    if (entry.call && is_among(entry.call->sets, name)) own.emplace_back(name);
  }
  return own;
}

std::string own_source_of_score(const Call& call, ProtocolKind protocol, const Measure& measure) {
  const auto unless_set = [&](const char* own, const char* checked) {
    return is_among(call.sets, own) && !is_among(call.sets, checked) ? own : "";
  };
  if (measure.traits.source == Measure::Source::weights) return unless_set("msd", "w");
  if (protocol == ProtocolKind::online || measure.traits.is_of_learning)
    return unless_set("e2", "");
  return unless_set("test_mse", "y_test");
}

bool is_vouched_for(const Dataset& dataset, const Entry& entry) {
  return !entry.call ||
         (entry.call->peeking == Peeking::passed && !is_among(entry.call->handed, "w_true") &&
          own_source_of_score(*entry.call, dataset.protocol.kind, measure_of(dataset)).empty());
}

MarkedResults::MarkedResults(const Results& results) : results_(results) {
  // A label has one colour and one row in every table, so it is marked on all datasets or on none.
  std::set<std::string> own;
  bool has_notes = false;
  for (const Dataset& dataset : results.datasets) {
    for (const Entry& entry : dataset.entries) {
      if (!own_figures(entry).empty()) own.insert(entry.series());
      has_notes = has_notes || (entry.call && !entry.call->handed.empty());
    }
  }
  if (own.empty() && !has_notes) return;
  for (Dataset& dataset : marked_.emplace(results).datasets) {
    for (const Entry& entry : dataset.entries) note_call(entry, dataset);
    mark_labels(dataset, [&](const Entry& entry) {
      return own.contains(entry.series()) ? std::string(own_mark) : "";
    });
  }
}

}  // namespace kafbench::results
