#include "inquiry.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <datasets/equations.hpp>
#include <pipeline/lags.hpp>

#include "calls.hpp"
#include "chart_layout.hpp"
#include "test_sets.hpp"

namespace kafbench::run {
namespace {

// Either part of a complex column may hold either part of another.
bool holds_lag_of(const datasets::Column& series, const datasets::Column& column,
                  std::size_t least_lag) {
  for (const std::vector<double>* earlier : {&series.values, &series.imaginary}) {
    for (const std::vector<double>* own : {&column.values, &column.imaginary}) {
      if (!earlier->empty() && pipeline::is_scaled_lag_of(*earlier, *own, least_lag)) return true;
    }
  }
  return false;
}

// A series' next row holds the answer, so such an input must change with the target. That goes
// for one that is made from any other target too, since the rivals do not know that one yet either.
bool is_made_from_target(const pipeline::Input& input, const suite::Dataset& dataset,
                         const datasets::Table& table) {
  const pipeline::Layout& layout = dataset.layout;
  const datasets::System* system = dataset.source.system.get();
  const auto is_made_from = [&](std::size_t scored) {
    return input.column == scored ||
           (system != nullptr && system->least_lag(input.column, scored)) ||
           holds_lag_of(table.columns[scored], table.columns[input.column],
                        layout.horizon > 0 ? 0 : 1);
  };
  return !input.is_calendar() &&
         std::ranges::any_of(layout.targets, [&](const pipeline::Target& target) {
           return is_made_from(target.column) || (target.truth && is_made_from(*target.truth));
         });
}

}  // namespace

Inquiry::Inquiry(const suite::Suite& suite, const suite::Dataset& dataset, const Fold& fold,
                 const suite::Algorithm& algorithm, Point setting, std::size_t target,
                 PeekingTest::Depth depth)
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
  probe_.target = target;
  if (layout.targets.size() > 1) target_ = fold.table->columns[layout.targets[target].column].name;
  const std::size_t columns = call.reads_all_inputs() ? layout.inputs.size() * layout.embedding : 1;
  for (std::size_t first = 0; first < columns; first += layout.embedding) {
    const bool is_made =
        is_made_from_target(layout.inputs[first / layout.embedding], dataset, *fold.table);
    for (std::size_t i = first; is_made && i < std::min(first + layout.embedding, columns); ++i)
      probe_.made_from_target.push_back(i);
  }
  exposure_ = {fold.split, call.reads(host::Given::test_targets), !probe_.made_from_target.empty(),
               probe_.made_from_target.size() < columns, layout.targets[target].is_complex};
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

Audit Inquiry::judge_setbacks() const {
  const trial::ProbeResult& furthest = *std::ranges::min_element(
      setbacks_, {}, [](const trial::ProbeResult& one) { return one.outcome.status; });
  return {
      .sets = furthest.sets,
      .reason = fmt::format("with every setting that was tried{}, {}{}",
                            target_.empty() ? "" : " on the target " + target_,
                            furthest.sets.empty() ? "it failed: " : "", furthest.outcome.cause)};
}

Audit Inquiry::judge() const {
  if (!test_) return judge_setbacks();
  Audit audit = test_->judge();
  std::vector<std::string> values;
  if (!target_.empty()) values.push_back("the target " + target_);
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
