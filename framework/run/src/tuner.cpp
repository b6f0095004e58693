#include "tuner.hpp"

#include <algorithm>
#include <cmath>

#include "records.hpp"
#include "setup.hpp"
#include "test_sets.hpp"

namespace kafbench::run {
namespace {

// The protocol again, within the samples that are known before the score starts.
trial::Split validation_split(const suite::Suite& suite, const suite::Dataset& dataset,
                              const Fold& fold) {
  const std::size_t first_scored = fold.known - dataset.validation;
  const bool online = suite.protocol.kind == results::ProtocolKind::online;
  return {.samples = fold.known,
          .learned = online ? fold.known : first_scored,
          .first_scored = first_scored};
}

constexpr std::size_t most_draws_at_once = 50'000;

}  // namespace

// Of one algorithm.
struct Tuner::Tryout {
  std::vector<Point> points;
  std::vector<results::Draw> draws;  // beside the points
  std::size_t first_new = 0;
  std::string failure;

  // A draw that diverged or failed has no score, and loses. Ties go to the earlier.
  [[nodiscard]] std::size_t best() const {
    const auto score = [](const results::Draw& draw) {
      return std::isnan(draw.rmse) ? HUGE_VAL : draw.rmse;
    };
    return std::ranges::min_element(draws, {}, score) - draws.begin();
  }

  void add_round(const SearchSpace& space, std::uint64_t seed, bool fine) {
    first_new = points.size();
    const auto more = fine ? space.fine(points[best()], seed) : space.coarse(seed);
    points.insert(points.end(), more.begin(), more.end());
    draws.resize(points.size(), {.fine = fine});
  }

  Choice choose() && {
    if (points.empty()) return {};
    const std::size_t chosen = best();
    draws[chosen].chosen = true;
    const double score = draws[chosen].rmse;
    return {points[chosen], std::isnan(score) ? std::nullopt : std::optional(score),
            std::move(draws), std::move(failure)};
  }
};

Tuner::Tuner(const suite::Suite& suite, const suite::Dataset& dataset, const Estimates& estimates,
             workers::TrialPool& pool)
    : suite_(suite), dataset_(dataset), estimates_(estimates), pool_(pool) {
  if (!dataset.is_tuned()) choices_.emplace_back(dataset.algorithms.size());
}

// On test data the paper makes one choice for all runs.
std::size_t Tuner::runs_in_a_search() const { return suite_.tuning.on_test ? dataset_.runs : 1; }

const std::vector<Choice>& Tuner::choices(std::size_t run) {
  if (!dataset_.is_tuned()) return choices_.front();
  if ((run - first_run_) / runs_in_a_search() == choices_.size()) search_from(run);
  return choices_[(run - first_run_) / runs_in_a_search()];
}

void Tuner::search_from(std::size_t first_run) {
  const std::size_t algorithms = dataset_.algorithms.size();
  const std::size_t count =
      std::clamp<std::size_t>(most_draws_at_once / (algorithms * suite_.tuning.draws), 1,
                              (dataset_.runs - first_run) / runs_in_a_search());
  std::vector searches(count, std::vector<Tryout>(algorithms));
  for (const bool fine : {false, true}) {
    for (std::size_t i = 0; i < count; ++i) submit_round(searches[i], first_run + i, fine);
    pool_.drain();
  }
  first_run_ = first_run;
  choices_.assign(count, {});
  for (std::size_t i = 0; i < count; ++i) {
    for (Tryout& search : searches[i]) choices_[i].push_back(std::move(search).choose());
  }
}

void Tuner::submit_round(std::vector<Tryout>& searches, std::size_t first_run, bool fine) {
  const std::uint64_t seed = seed_for(suite_, Purpose::search, 2 * first_run + (fine ? 1 : 0));
  for (std::size_t run = first_run; run < first_run + runs_in_a_search(); ++run) {
    const Fold fold = make_fold(suite_, dataset_, run);
    std::optional<TestSets> tests;
    if (suite_.tuning.on_test) tests.emplace(suite_, dataset_, fold, std::vector<std::size_t>());
    for (std::size_t i = 0; i < searches.size(); ++i) {
      const suite::Algorithm& algorithm = dataset_.algorithms[i];
      if (algorithm.axes.empty()) continue;
      const Setup setup(algorithm, fold, estimates_.of(run, i).values);
      if (run == first_run)
        searches[i].add_round(SearchSpace(algorithm, suite_.tuning, setup.scale().value_or(1)),
                              seed, fine);
      submit_draws(searches[i], algorithm, setup, fold, tests, run == 0);
    }
  }
}

void Tuner::submit_draws(Tryout& search, const suite::Algorithm& algorithm, const Setup& setup,
                         const Fold& fold, const std::optional<TestSets>& tests, bool with_values) {
  if (search.first_new == search.points.size()) return;
  const trial::Split split =
      suite_.tuning.on_test ? fold.split : validation_split(suite_, dataset_, fold);
  const auto runs = static_cast<double>(runs_in_a_search());
  for (std::size_t i = search.first_new; i < search.points.size(); ++i) {
    trial::Trial trial = setup.trial(search.points[i], split);
    if (tests) tests->equip(trial);
    trial.ignores_truth = !suite_.tuning.against_truth;
    for (const suite::SearchAxis& axis : algorithm.axes) {
      if (!with_values) break;
      search.draws[i].values.push_back(typed_value(algorithm.plugin->parameters()[axis.parameter],
                                                   trial.values[axis.parameter]));
    }
    pool_.submit(std::move(trial), [&search, i, runs](const trial::TrialResult& result) {
      const results::Outcome& outcome = result.outcome;
      search.draws[i].rmse +=
          outcome.status == results::Status::ok ? std::sqrt(outcome.mse) / runs : std::nan("");
      if (outcome.status == results::Status::failed && search.failure.empty())
        search.failure = outcome.cause;
    });
  }
}

}  // namespace kafbench::run
