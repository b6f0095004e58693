#include <fmt/format.h>
#include <pipeline/lags.hpp>

#include <algorithm>
#include <cmath>
#include <datasets/equations.hpp>
#include <schedule/timetable.hpp>
#include <set>

#include "sections.hpp"

namespace kafbench::suite {
namespace {

using Kind = results::ProtocolKind;

struct Need {
  std::string reason;
  std::string other_remedy;  // than more samples
};

// Why an algorithm must look at some data before it is scored, if it must.
std::optional<Need> need_to_look_ahead(const Algorithm& algorithm, const Tuning& tuning) {
  if (!algorithm.axes.empty() && tuning.data == Tuning::Data::validation)
    return Need{"tuning " + algorithm.label};
  if (!algorithm.estimated.empty()) return Need{"estimating the parameters of " + algorithm.label};
  if (algorithm.layout.center != pipeline::Center::none) return Need{"center_target"};
  if (algorithm.layout.standardize) return Need{"standardize"};
  if (const auto name = algorithm.scaled_parameter())
    return Need{fmt::format("the default {} of {}", *name, algorithm.label),
                ", or set that parameter"};
  return std::nullopt;
}

std::optional<Need> need_to_look_ahead(const Draft& draft, const Tuning& tuning) {
  for (const Algorithm& algorithm : draft.dataset.algorithms) {
    if (auto need = need_to_look_ahead(algorithm, tuning)) return need;
  }
  return std::nullopt;
}

// An input that equations, or the file's author, made from the target's past.
std::optional<std::size_t> find_lagged_target(const Draft& draft) {
  const pipeline::Layout& shared = draft.dataset.layout;
  const auto& columns = (draft.test ? draft.test->training : draft.table)->columns;
  for (const std::size_t input : draft.dataset.input_columns()) {
    const auto& system = draft.dataset.source.system;
    for (const pipeline::Target& target : shared.targets) {
      const auto lag = system ? system->least_lag(input, target.column) : std::nullopt;
      if (lag && shared.horizon >= 0 && *lag + shared.horizon > 0) return input;
      if (pipeline::is_lag_of(columns[target.column].values, columns[input].values,
                              shared.horizon > 0 ? 0 : 1))
        return input;
    }
  }
  return std::nullopt;
}

void note_shuffled_series(Draft& draft) {
  if (const auto input = find_lagged_target(draft)) {
    draft.dataset.notes.push_back(fmt::format(
        R"(The input {} holds earlier targets, so 5x2 puts test targets among the training inputs. "online" and "holdout" do not.)",
        draft.dataset.column_names[*input]));
  }
}

// The most rows from which such a baseline may repeat a target.
std::size_t longest_period(const Algorithm& algorithm) {
  const host::Parameters& parameters = algorithm.plugin->parameters();
  const std::size_t index =
      std::ranges::find(parameters, "period", &host::Parameter::name) - parameters.begin();
  if (index == parameters.size()) return 1;
  double longest = algorithm.given[index].value_or(parameters[index].default_value).at(0);
  for (const SearchAxis& axis : algorithm.axes) {
    if (axis.parameter != index) continue;
    longest = axis.values.empty() ? axis.maximum : std::ranges::max(axis.values).at(0);
  }
  return static_cast<std::size_t>(std::max(longest, 1.0));
}

void give_baselines_their_role(Draft& draft) {
  Dataset& dataset = draft.dataset;
  const bool any_sees_past =
      find_lagged_target(draft) ||
      std::ranges::any_of(dataset.algorithms, [](const Algorithm& algorithm) {
        return algorithm.layout.shows_past_targets();
      });
  for (Algorithm& algorithm : dataset.algorithms) {
    if (!algorithm.plugin->ignores_inputs()) continue;
    algorithm.role = any_sees_past || dataset.layout.shows_past_targets() ? host::Role::follower
                                                                          : host::Role::baseline;
    if (dataset.test_set && algorithm.role == host::Role::follower &&
        algorithm.plugin->repeats_targets())
      algorithm.layout.repeated_period = longest_period(algorithm);
  }
}

void check_can_shuffle(const Node& protocol, const Dataset& dataset) {
  for (const Algorithm& algorithm : dataset.algorithms) {
    const pipeline::Layout& layout = algorithm.layout;
    if (layout.shows_past_targets() || layout.horizon > 1 || layout.delay > 1) {
      protocol.find("kind")->fail(
          fmt::format("5x2 would shuffle the time series {}, and put its test targets among the "
                      "training inputs; use \"online\" or \"holdout\"",
                      dataset.label));
    }
  }
}

// The last unscored targets may still be in the future when the score starts.
void check_enough_is_known(const Node& place, const Draft& draft, const Tuning& tuning,
                           bool online) {
  const Dataset& dataset = draft.dataset;
  const auto need = need_to_look_ahead(draft, tuning);
  const bool estimates = std::ranges::any_of(
      dataset.algorithms, [](const Algorithm& algorithm) { return !algorithm.estimated.empty(); });
  const std::size_t wanted = 1 + (need ? 1 : 0) + (estimates ? 8 : 0);
  std::size_t least = wanted;
  while (least < dataset.rows->size() && dataset.known(least) < wanted) ++least;
  if ((online && !need) || dataset.unscored >= least) return;
  const auto [reason, other_remedy] = need.value_or(Need{"training"});
  place.fail(
      fmt::format("{} needs at least {} samples before the score starts, and has {}; raise {}{}",
                  reason, least, dataset.unscored, online ? "skip" : "train", other_remedy));
}

// A stream's prefix is short and its draws go on learning, so more of it is used to score them.
std::size_t validation_count(const Dataset& dataset, const Tuning& tuning, bool online) {
  if (!dataset.is_tuned() || tuning.data != Tuning::Data::validation) return 0;
  const std::size_t known = dataset.known(dataset.unscored);
  const double share = tuning.validation.value_or(online || dataset.layout.given > 0 ? 0.5 : 0.25);
  return std::clamp<std::size_t>(std::llround(share * static_cast<double>(known)), 1, known - 1);
}

// Some must be left to score. `share` is null if the suite does not say.
std::size_t count_unscored(const Node* share, const Dataset& dataset, bool online,
                           bool looks_ahead) {
  const std::size_t samples = dataset.rows->size();
  if (share != nullptr)
    return read_share(*share, dataset.label, samples, online ? 0 : 1, samples - 1);
  if (online) return looks_ahead ? samples / 5 : 0;
  return dataset.layout.given > 0 ? 7 * samples / 10 : samples / 2;
}

pipeline::Rescaling rescaling_of(const Dataset& dataset, bool online) {
  if (!online) return pipeline::Rescaling::never;
  // Under a delay, a stream has a sample for good only once its target has come.
  const bool waits = dataset.layout.delay > 1 || dataset.layout.first_lead > 0;
  return dataset.timeline.ordering.group.empty() && !waits ? pipeline::Rescaling::at_once
                                                           : pipeline::Rescaling::once_learned;
}

}  // namespace

Protocol read_protocol(const Node* node) {
  Protocol protocol;
  if (node == nullptr) return protocol;
  node->allow_only({"kind", "skip", "train", "runs", "test_curve", "test_every", "test_columns",
                    "weights", "measure", "test_file", "test_rows", "simulate", "interval"});
  const Node* simulate = node->find("simulate");
  if (simulate != nullptr) protocol.kind = Kind::holdout;
  if (const Node* kind = node->find("kind")) protocol.kind = read_kind<Kind>(*kind);
  if (simulate != nullptr && protocol.kind != Kind::holdout)
    simulate->fail(R"(simulate scores a frozen model, so it needs kind = "holdout")");
  if (const Node* measure = node->find("measure")) read_measure(*measure, false);
  protocol.repetitions = node->integer("runs", 1, 1'000'000);
  protocol.has_test_curve = node->boolean("test_curve").value_or(false);
  if (protocol.has_test_curve && protocol.kind == Kind::online)
    node->find("test_curve")
        ->fail(
            R"(test_curve needs a test set; set kind = "holdout", and train to the samples that are learned)");
  if (protocol.has_test_curve) forbid(*node, {"simulate"}, "does not go with test_curve");
  if (!protocol.has_test_curve) forbid(*node, {"test_every"}, "goes with test_curve = true");
  protocol.test_every = node->integer("test_every", 1, 1'000'000'000);
  if (const Node* skip = node->find("skip"); skip != nullptr && protocol.kind != Kind::online) {
    skip->fail(
        "skip is for kind = \"online\"; the others score all that follows their training part");
  }
  if (const Node* train = node->find("train"); train != nullptr && protocol.kind != Kind::holdout) {
    train->fail("train is for kind = \"holdout\"");
  }
  return protocol;
}

void split_samples(const Node* node, const Suite& suite, std::vector<Draft>& drafts) {
  const Protocol& protocol = suite.protocol;
  const bool online = protocol.kind == Kind::online;
  const Node* share = node != nullptr ? node->find(online ? "skip" : "train") : nullptr;
  const bool any_looks_ahead = std::ranges::any_of(drafts, [&](const Draft& draft) {
    return need_to_look_ahead(draft, suite.tuning).has_value();
  });

  for (Draft& draft : drafts) {
    Dataset& dataset = draft.dataset;
    choose_rows(suite, share, draft);
    if (protocol.kind == Kind::five_by_two && node != nullptr) check_can_shuffle(*node, dataset);
    protocol.kind == Kind::five_by_two ? note_shuffled_series(draft)
                                       : give_baselines_their_role(draft);
    for (Algorithm& algorithm : dataset.algorithms)
      algorithm.layout.rescaling = rescaling_of(dataset, online);
    if (!dataset.test_set)
      dataset.unscored = count_unscored(share, dataset, online, any_looks_ahead);
    if (!dataset.test_set && dataset.layout.given > 0 && node != nullptr)
      leave_out_given(*node->find("simulate"), draft);
    check_enough_is_known(share != nullptr ? *share : *draft.node, draft, suite.tuning, online);
    dataset.validation = validation_count(dataset, suite.tuning, online);
  }
}

}  // namespace kafbench::suite
