#include "auditor.hpp"

#include <fmt/format.h>

#include <datasets/equations.hpp>
#include <pipeline/lags.hpp>

#include "calls.hpp"
#include "chart_layout.hpp"
#include "peeking.hpp"
#include "setup.hpp"
#include "test_sets.hpp"

namespace kafbench::run {
namespace {

using results::Peeking;

// A series' next row holds the answer, so such an input must change with the target.
bool is_made_from_target(const pipeline::Input& input, const suite::Dataset& dataset,
                         const datasets::Table& table) {
  const pipeline::Layout& layout = dataset.layout;
  const datasets::System* system = dataset.source.system.get();
  return !input.is_calendar() &&
         std::ranges::any_of(
             std::array{layout.target, layout.truth.value_or(layout.target)},
             [&](std::size_t scored) {
               return input.column == scored ||
                      (system != nullptr && system->least_lag(input.column, scored)) ||
                      pipeline::is_lag_of(table.columns[scored].values,
                                          table.columns[input.column].values, 0);
             });
}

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

// The test of one call with one setting of its switches. The other parameters that are searched lie
// at the same place in their ranges: the middle, or the first of a few others at which it is
// stable.
class Inquiry {
 public:
  Inquiry(const suite::Suite& suite, const suite::Dataset& dataset, const Fold& fold,
          const suite::Algorithm& algorithm, Point switches, PeekingTest::Depth depth)
      : algorithm_(algorithm),
        setup_(algorithm, fold),
        switches_(std::move(switches)),
        depth_(depth) {
    const bool has_ranges = std::ranges::count(switches_, std::optional<double>()) > 0;
    places_ = has_ranges ? std::vector{1.0, 0.75, 0.0, 0.25, 0.5} : std::vector{0.5};
    static_cast<trial::Trial&>(probe_) = {setup_.task(point()), fold.split};
    TestSets(suite, dataset, fold, {}).equip(probe_);
    hand_true_weights(probe_, dataset, algorithm, fold);
    if (auto weights =
            weight_error(dataset, algorithm, fold, {0, fold.split.samples}, fold.split.learned))
      probe_.observations.emplace_back(std::move(*weights));

    const host::Call& call = *algorithm.plugin->call();
    const pipeline::Layout& layout = algorithm.layout;
    const std::size_t columns = call.reads_all_inputs() ? layout.dimension() : 1;
    for (std::size_t first = 0; first < columns; first += layout.embedding) {
      const bool is_made =
          is_made_from_target(layout.inputs[first / layout.embedding], dataset, *fold.table);
      for (std::size_t i = first; is_made && i < std::min(first + layout.embedding, columns); ++i)
        probe_.made_from_target.push_back(i);
    }
    exposure_ = {fold.split, call.reads(host::Given::test_targets),
                 !probe_.made_from_target.empty(), probe_.made_from_target.size() < columns};
  }

  /// Returns how many jobs it has submitted. It has ended if there are none.
  std::size_t submit(workers::TrialPool& pool, const std::function<void()>& on_submitted) {
    const std::vector<trial::Change> changes =
        test_ ? test_->next() : std::vector<trial::Change>(places_.empty() ? 0 : 1);
    if (!test_ && !places_.empty()) probe_.values = setup_.task(point()).values;
    for (const trial::Change& change : changes) {
      probe_.change = change;
      on_submitted();
      pool.submit(probe_, [this, change](trial::ProbeResult result) {
        test_ ? test_->take(change, result) : take_unchanged(std::move(result));
      });
    }
    return changes.size();
  }

  /// Empty unless the call was at fault wherever it was tried.
  [[nodiscard]] std::string refusal() const {
    const bool is_refused =
        !test_ && std::ranges::all_of(setbacks_, &trial::ProbeResult::is_refused);
    return is_refused ? setbacks_[0].outcome.cause : "";
  }

  [[nodiscard]] Audit judge() const {
    if (!test_) {
      const trial::ProbeResult& furthest = *std::ranges::min_element(
          setbacks_, {}, [](const trial::ProbeResult& one) { return one.outcome.status; });
      return {.sets = furthest.sets,
              .reason =
                  fmt::format("with every setting that was tried, {}{}",
                              furthest.sets.empty() ? "it failed: " : "", furthest.outcome.cause)};
    }
    Audit audit = test_->judge();
    std::vector<std::string> values;
    for (const suite::SearchAxis& axis : algorithm_.axes) {
      const host::Parameter& parameter = algorithm_.plugin->parameters()[axis.parameter];
      values.push_back(
          fmt::format("{} = {}", parameter.name, parameter.format(probe_.values[axis.parameter])));
    }
    if (!values.empty() && !audit.reason.empty())
      audit.reason = fmt::format("with {}, {}", fmt::join(values, " and "), audit.reason);
    return audit;
  }

 private:
  [[nodiscard]] Point point() const {
    Point whole = switches_;
    for (std::optional<double>& coordinate : whole)
      coordinate = coordinate.value_or(places_.back());
    return whole;
  }

  void take_unchanged(trial::ProbeResult result) {
    places_.pop_back();
    if (result.outcome.status == results::Status::ok) {
      test_.emplace(exposure_, depth_, std::move(result));
    } else {
      setbacks_.push_back({result.outcome, result.is_refused, result.sets});
    }
  }

  const suite::Algorithm& algorithm_;
  Setup setup_;
  Point switches_;
  PeekingTest::Depth depth_;
  std::vector<double> places_;  // that are yet to be tried, the last first
  trial::Probe probe_;
  PeekingTest::Exposure exposure_;
  std::vector<trial::ProbeResult> setbacks_;
  std::optional<PeekingTest> test_;
};

// A failure outweighs a setting that could not be tested, and that a pass.
void add_finding(std::optional<Audit>& audit, const Audit& finding) {
  if (!audit) audit = finding;
  if (audit->sets.empty()) audit->sets = finding.sets;
  audit->uses_later_inputs = audit->uses_later_inputs || finding.uses_later_inputs;
  if (audit->peeking == Peeking::failed || finding.peeking == Peeking::passed) return;
  audit->peeking = finding.peeking;
  audit->reason = finding.reason;
}

class Auditor {
 public:
  Auditor(const suite::Suite& suite, workers::TrialPool& pool,
          const std::function<void()>& on_submitted)
      : suite_(suite), pool_(pool), on_submitted_(on_submitted) {
    for (const suite::Dataset& dataset : suite.datasets)
      audits_.emplace_back(dataset.algorithms.size());
  }

  // The points of a sweep share their code, so only the first setting of each gets the full test.
  Audits run() && {
    for (const bool is_first_wave : {true, false}) {
      for (std::size_t i = 0; i < suite_.datasets.size(); ++i) open_inquiries(i, is_first_wave);
      close_inquiries();
    }
    return std::move(audits_);
  }

 private:
  struct Case {
    Inquiry inquiry;
    const suite::Dataset& dataset;
    const suite::Algorithm& algorithm;
    std::optional<Audit>& audit;
    bool is_first;  // setting of its algorithm
  };

  void open_inquiries(std::size_t index, bool is_first_wave) {
    const suite::Dataset& dataset = suite_.datasets[index];
    const std::vector<suite::Algorithm>& algorithms = dataset.algorithms;
    std::optional<Fold> fold;
    for (std::size_t i = 0; i < algorithms.size(); ++i) {
      const suite::Algorithm& algorithm = algorithms[i];
      if (algorithm.plugin->call() == nullptr) continue;
      const std::size_t lead =
          std::ranges::find(algorithms, algorithm.plugin, &suite::Algorithm::plugin) -
          algorithms.begin();
      const std::optional<Audit>& known = audits_[index][lead];
      const auto depth = known && known->peeking == Peeking::passed ? PeekingTest::Depth::brief
                                                                    : PeekingTest::Depth::full;
      const std::vector<Point> settings = settings_to_test(algorithm);
      for (std::size_t k = 0; k < settings.size(); ++k) {
        if ((i == lead && k == 0) != is_first_wave) continue;
        if (!fold) fold = make_fold(suite_, dataset, 0);
        cases_.push_back({Inquiry(suite_, dataset, *fold, algorithm, settings[k], depth), dataset,
                          algorithm, audits_[index][i], k == 0});
      }
    }
  }

  void close_inquiries() {
    for (std::size_t jobs = 1; jobs > 0; pool_.drain()) {
      jobs = 0;
      for (Case& one : cases_) jobs += one.inquiry.submit(pool_, on_submitted_);
    }
    for (const Case& one : cases_) {
      const Audit finding = one.inquiry.judge();
      if (one.is_first) check_can_be_scored(one, finding);
      // A draw with a setting that cannot run will simply lose.
      if (one.is_first || !finding.sets.empty()) add_finding(one.audit, finding);
    }
    cases_.clear();
  }

  void check_can_be_scored(const Case& one, const Audit& finding) const {
    std::string refusal = one.inquiry.refusal();
    if (refusal.empty())
      refusal = why_not_in_benchmark(suite_, one.dataset, one.algorithm, finding);
    if (refusal.empty()) return;
    const std::string& place = one.algorithm.plugin->source().call_place;
    throw suite::SuiteError(
        fmt::format("{}{}{}{}: {}", place, place.empty() ? "" : ": ", one.algorithm.label,
                    suite_.datasets.size() > 1 ? " on " + one.dataset.label : "", refusal));
  }

  const suite::Suite& suite_;
  workers::TrialPool& pool_;
  const std::function<void()>& on_submitted_;
  Audits audits_;
  std::list<Case> cases_;
};

}  // namespace

Audits audit_calls(const suite::Suite& suite, workers::TrialPool& pool,
                   const std::function<void()>& on_submitted) {
  return Auditor(suite, pool, on_submitted).run();
}

Audits audit_calls(const suite::Suite& suite, const workers::Options& options) {
  workers::TrialPool pool(options, [] {});
  Audits audits = audit_calls(suite, pool, [] {});
  pool.finish();
  return audits;
}

}  // namespace kafbench::run
