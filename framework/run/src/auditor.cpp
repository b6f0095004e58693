#include "auditor.hpp"

#include <fmt/format.h>

#include <cmath>

#include "calls.hpp"
#include "inquiry.hpp"

namespace kafbench::run {
namespace {

using results::Peeking;

// A switch may turn a peek on, so each of its values is tested. A step or a width hardly can.
bool is_switch(const suite::SearchAxis& axis, const host::Plugin& plugin) {
  const auto is_small = [](const host::Value& value) {
    return value[0] == std::round(value[0]) && std::abs(value[0]) <= 3;
  };
  return !axis.values.empty() && (!plugin.parameters()[axis.parameter].is_numeric() ||
                                  std::ranges::all_of(axis.values, is_small));
}

// Points with a coordinate for each switch alone. The first has each at its first value, and each
// of the others differs from that in one.
std::vector<Point> settings_to_test(const suite::Algorithm& algorithm) {
  const std::vector<suite::SearchAxis>& axes = algorithm.axes;
  Point first(axes.size());
  for (std::size_t i = 0; i < axes.size(); ++i) {
    if (is_switch(axes[i], *algorithm.plugin)) first[i] = 0;
  }
  std::vector<Point> settings{first};
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const std::size_t count = first[i] ? axes[i].values.size() : 0;
    for (std::size_t k = 1; k < count; ++k)
      settings.emplace_back(first)[i] = (static_cast<double>(k) + 0.5) / static_cast<double>(count);
  }
  return settings;
}

// A failure outweighs a setting that could not be tested, and that a pass. One that never ran to
// its end gets no score, so it counts only while there is no other.
void add_finding(std::optional<Audit>& audit, const Audit& finding) {
  if (!audit || (!audit->is_stable && finding.is_stable)) audit = finding;
  if (audit->sets.empty()) audit->sets = finding.sets;
  audit->uses_later_inputs = audit->uses_later_inputs || finding.uses_later_inputs;
  audit->clips_errors = audit->clips_errors || finding.clips_errors;
  if (audit->peeking == Peeking::failed || finding.peeking == Peeking::passed || !finding.is_stable)
    return;
  audit->peeking = finding.peeking;
  audit->reason = finding.reason;
}

// One setting of one call on one target, and the audit that it adds to.
struct Case {
  Inquiry inquiry;
  const suite::Dataset& dataset;
  const suite::Algorithm& algorithm;
  std::optional<Audit>& audit;
  bool is_first;  // setting of its algorithm
};

PeekingTest::Depth depth_after(const std::optional<Audit>& known) {
  return known && known->peeking == Peeking::passed ? PeekingTest::Depth::brief
                                                    : PeekingTest::Depth::full;
}

// The points of a sweep share their code, so only the first setting of each is in the first wave.
void open_cases(const suite::Suite& suite, const suite::Dataset& dataset, bool is_first_wave,
                std::vector<std::optional<Audit>>& audits, std::list<Case>& cases) {
  const std::vector<suite::Algorithm>& algorithms = dataset.algorithms;
  std::optional<Fold> fold;
  for (std::size_t i = 0; i < algorithms.size(); ++i) {
    const suite::Algorithm& algorithm = algorithms[i];
    if (algorithm.plugin->call() == nullptr) continue;
    const std::size_t lead =
        std::ranges::find(algorithms, algorithm.plugin, &suite::Algorithm::plugin) -
        algorithms.begin();
    const std::vector<Point> settings = settings_to_test(algorithm);
    for (std::size_t k = 0; k < settings.size(); ++k) {
      if ((i == lead && k == 0) != is_first_wave) continue;
      if (!fold) fold = make_fold(suite, dataset, 0);
      for (std::size_t target = 0; target < dataset.layout.targets.size(); ++target) {
        cases.push_back({Inquiry(suite, dataset, *fold, algorithm, settings[k], target,
                                 depth_after(audits[lead])),
                         dataset, algorithm, audits[i], k == 0});
      }
    }
  }
}

void check_can_be_scored(const suite::Suite& suite, const Case& one, const Audit& finding) {
  std::string refusal = one.inquiry.refusal();
  if (refusal.empty()) refusal = why_not_in_benchmark(suite, one.dataset, one.algorithm, finding);
  if (refusal.empty()) return;
  const std::string& place = one.algorithm.plugin->source().call_place;
  throw suite::SuiteError(
      fmt::format("{}{}{}{}: {}", place, place.empty() ? "" : ": ", one.algorithm.label,
                  suite.datasets.size() > 1 ? " on " + one.dataset.label : "", refusal));
}

void close_cases(const suite::Suite& suite, std::list<Case>& cases, workers::TrialPool& pool,
                 Progress& progress) {
  for (bool is_busy = !cases.empty(); is_busy; pool.drain()) {
    is_busy = false;
    for (Case& one : cases) is_busy = one.inquiry.submit(pool, progress) || is_busy;
  }
  for (const Case& one : cases) {
    const Audit finding = one.inquiry.judge();
    if (one.is_first) check_can_be_scored(suite, one, finding);
    add_finding(one.audit, finding);
  }
}

}  // namespace

Audits audit_calls(const suite::Suite& suite, workers::TrialPool& pool, Progress& progress) {
  Audits audits;
  for (const suite::Dataset& dataset : suite.datasets)
    audits.emplace_back(dataset.algorithms.size());
  for (const bool is_first_wave : {true, false}) {
    std::list<Case> cases;
    for (std::size_t i = 0; i < audits.size(); ++i)
      open_cases(suite, suite.datasets[i], is_first_wave, audits[i], cases);
    close_cases(suite, cases, pool, progress);
  }
  return audits;
}

void audit_choices(const suite::Suite& suite, const suite::Dataset& dataset,
                   const std::vector<Point>& points, std::vector<std::optional<Audit>>& audits,
                   workers::TrialPool& pool, Progress& progress) {
  std::list<Case> cases;
  std::optional<Fold> fold;
  for (std::size_t i = 0; i < audits.size(); ++i) {
    std::optional<Audit>& audit = audits[i];
    if (!audit || points[i].empty() || !audit->has_predictions()) continue;
    if (!fold) fold = make_fold(suite, dataset, 0);
    const suite::Algorithm& algorithm = dataset.algorithms[i];
    for (std::size_t target = 0; target < dataset.layout.targets.size(); ++target) {
      cases.push_back(
          {Inquiry(suite, dataset, *fold, algorithm, points[i], target, depth_after(audit)),
           dataset, algorithm, audit, false});
    }
  }
  close_cases(suite, cases, pool, progress);
}

Audits audit_calls(const suite::Suite& suite, const workers::Options& options) {
  Progress progress(options);
  workers::TrialPool pool(options, [&] { progress.finish_one(); });
  Audits audits = audit_calls(suite, pool, progress);
  pool.finish();
  return audits;
}

}  // namespace kafbench::run
