#include "inquiry.hpp"

#include <fmt/format.h>

#include <datasets/equations.hpp>
#include <pipeline/lags.hpp>

#include "calls.hpp"
#include "chart_layout.hpp"
#include "test_sets.hpp"

namespace kafbench::run {
namespace {

// A series' next row holds the answer, so such an input must change with the target.
bool is_made_from_target(const pipeline::Input& input, const suite::Dataset& dataset,
                         const datasets::Table& table) {
  const pipeline::Layout& layout = dataset.layout;
  const datasets::System* system = dataset.source.system.get();
  const auto is_made_from = [&](std::size_t scored) {
    return input.column == scored ||
           (system != nullptr && system->least_lag(input.column, scored)) ||
           pipeline::is_scaled_lag_of(table.columns[scored].values,
                                      table.columns[input.column].values,
                                      layout.horizon > 0 ? 0 : 1);
  };
  return !input.is_calendar() &&
         std::ranges::any_of(layout.targets, [&](const pipeline::Target& target) {
           return is_made_from(target.column) || (target.truth && is_made_from(*target.truth));
         });
}

}  // namespace

Inquiry::Inquiry(const suite::Suite& suite, const suite::Dataset& dataset, const Fold& fold,
                 const suite::Algorithm& algorithm, Point setting, PeekingTest::Depth depth)
    : algorithm_(algorithm), setup_(algorithm, fold), setting_(std::move(setting)), depth_(depth) {
  const bool has_ranges = std::ranges::count(setting_, std::optional<double>()) > 0;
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
  exposure_ = {fold.split, call.reads(host::Given::test_targets), !probe_.made_from_target.empty(),
               probe_.made_from_target.size() < columns};
}

bool Inquiry::submit(workers::TrialPool& pool, Progress& progress) {
  const std::vector<trial::Change> changes =
      test_ ? test_->next() : std::vector<trial::Change>(places_.empty() ? 0 : 1);
  if (!test_ && !places_.empty()) probe_.values = setup_.task(point()).values;
  progress.expect(changes.size());
  for (const trial::Change& change : changes) {
    probe_.change = change;
    pool.submit(probe_, [this, change](trial::ProbeResult result) {
      test_ ? test_->take(change, result) : take_unchanged(std::move(result));
    });
  }
  return !changes.empty();
}

std::string Inquiry::refusal() const {
  const bool is_refused = !test_ && std::ranges::all_of(setbacks_, &trial::ProbeResult::is_refused);
  return is_refused ? setbacks_[0].outcome.cause : "";
}

Audit Inquiry::judge() const {
  if (!test_) {
    const trial::ProbeResult& furthest = *std::ranges::min_element(
        setbacks_, {}, [](const trial::ProbeResult& one) { return one.outcome.status; });
    return {
        .sets = furthest.sets,
        .reason = fmt::format("with every setting that was tried, {}{}",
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

Point Inquiry::point() const {
  Point whole = setting_;
  for (std::optional<double>& coordinate : whole) coordinate = coordinate.value_or(places_.back());
  return whole;
}

void Inquiry::take_unchanged(trial::ProbeResult result) {
  places_.pop_back();
  if (result.outcome.status == results::Status::ok) {
    test_.emplace(exposure_, depth_, std::move(result));
  } else {
    setbacks_.push_back({result.outcome, result.is_refused, result.sets});
  }
}

}  // namespace kafbench::run
