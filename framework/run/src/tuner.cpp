#include "tuner.hpp"

#include <algorithm>
#include <base/median.hpp>
#include <cmath>
#include <trial/values.hpp>

#include "calls.hpp"
#include "chart_layout.hpp"
#include "records.hpp"
#include "setup.hpp"
#include "test_sets.hpp"

namespace kafbench::run {
namespace {

// The protocol again, within the samples that are known before the score starts. One short free run
// chooses badly, so there are several, and each is learned once it has been scored. A model with a
// memory of its inputs cannot go over them twice.
trial::Split validation_split(const suite::Suite& suite, const suite::Dataset& dataset,
                              const host::Plugin& plugin, const Fold& fold) {
  const std::size_t first_scored = fold.known - dataset.validation;
  const bool online = suite.protocol.kind == results::ProtocolKind::online;
  const bool has_memory = plugin.offers().advance || plugin.needs().order();
  const std::size_t runs = has_memory ? 1 : results::validation_runs;
  const bool is_free = dataset.layout.given > 0;
  return {.samples = fold.known,
          .learned = online || (is_free && runs > 1) ? fold.known : first_scored,
          .first_scored = first_scored,
          .free_run = is_free ? (dataset.validation + runs - 1) / runs : 0};
}

// Their sizes. If it had none to speak of, those of answering the median.
std::vector<double> errors_of(const trial::TrialResult& result, const trial::Trial& trial) {
  const std::size_t first = trial.split.first_scored;
  pipeline::Block block;
  trial.samples_at(first).with_first_input().read(first, trial.split.samples - first, block);
  std::vector<results::Complex> truths;
  trial::gather_values(*trial.samples, trial.ignores_truth ? block.observed : block.truths, truths);
  const std::vector<double> scales = trial::output_scales(trial);
  const bool is_ok = result.outcome.status == results::Status::ok;
  std::vector<double> errors;
  for (std::size_t k = 0; k < scales.size(); ++k) {
    std::array<std::vector<double>, 2> parts;
    for (std::size_t i = k; i < truths.size(); i += scales.size()) {
      parts[0].push_back(truths[i].real());
      parts[1].push_back(truths[i].imag());
    }
    const results::Complex median(base::median(parts[0]), base::median(parts[1]));
    for (std::size_t i = k; i < truths.size(); i += scales.size()) {
      const results::Complex prediction =
          is_ok ? result.predictions.predictions[first * scales.size() + i] : median;
      errors.push_back(scales[k] *
                       std::abs(truths[i] - (std::isnan(prediction.real()) ? median : prediction)));
    }
  }
  return errors;
}

constexpr std::size_t most_draws_at_once = 50'000;

}  // namespace

// The search of one algorithm.
struct Tuner::Tryout {
  std::vector<Point> points;
  // These are beside the points.
  std::vector<host::GivenValues> fixed;
  std::vector<results::Draw> draws;
  std::vector<results::Tally> tallies;

  std::size_t first_new = 0;
  std::optional<std::vector<double>> numbers;  // for the measure, from the probe
  std::string failure;

  // A draw that diverged or failed has no score, and loses. Equal scores, as when no draw makes an
  // error, go by the RMSE, and then to the earlier.
  [[nodiscard]] std::size_t best() const {
    const auto rank = [](const results::Draw& draw) {
      return std::pair(draw.score.value_or(HUGE_VAL), std::isnan(draw.rmse) ? HUGE_VAL : draw.rmse);
    };
    return std::ranges::min_element(draws, {}, rank) - draws.begin();
  }

  void add_round(const SearchSpace& space, std::uint64_t seed, bool fine) {
    first_new = points.size();
    const auto more = fine ? space.fine(points[best()], seed) : space.coarse(seed);
    points.insert(points.end(), more.begin(), more.end());
    draws.resize(points.size(), {.fine = fine});
    fixed.resize(points.size());
    tallies.resize(points.size());
  }

  Choice choose() && {
    if (points.empty()) return {};
    const std::size_t chosen = best();
    results::Draw& draw = draws[chosen];
    draw.chosen = true;
    const bool has_lost = draw.has_lost();
    return {points[chosen],
            fixed[chosen],
            std::isnan(draw.rmse) ? std::nullopt : std::optional(draw.rmse),
            has_lost,
            !has_lost && !draw.score,
            std::move(draws),
            std::move(failure)};
  }
};

// One algorithm on one run, where its draws are tried.
struct Tuner::Stage {
  const suite::Dataset& dataset;
  const suite::Algorithm& algorithm;
  const Fold& fold;
  const std::optional<TestSets>& tests;
  Setup setup;
  trial::Split split;
  bool ignores_truth;

  [[nodiscard]] trial::Trial trial(const Point& point, const host::GivenValues& fixed) const {
    trial::Trial made{setup.task(point, fixed), split, nullptr, ignores_truth, true};
    if (tests) tests->equip(made);
    hand_true_weights(made, dataset, algorithm, fold);
    return made;
  }
};

Tuner::Tuner(const suite::Suite& suite, const suite::Dataset& dataset, const Estimates& estimates,
             std::vector<std::size_t> changes, workers::TrialPool& pool, Pace& pace)
    : suite_(suite),
      dataset_(dataset),
      measure_(*dataset.tuning_measure),
      runs_(dataset.pilot_runs > 0 ? Runs::pilot : Runs::scored),
      estimates_(runs_ == Runs::pilot ? pilot_estimates_.emplace(suite, dataset, pool, runs_)
                                      : estimates),
      changes_(std::move(changes)),
      pool_(pool),
      pace_(pace) {
  if (!dataset.is_tuned()) choices_.emplace_back(dataset.algorithms.size());
}

std::size_t Tuner::count_jobs(const suite::Suite& suite, const suite::Dataset& dataset,
                              const suite::Algorithm& algorithm) {
  const std::size_t estimations = algorithm.estimated.empty() ? 0 : dataset.pilot_runs;
  if (algorithm.axes.empty()) return estimations;
  const std::size_t runs = dataset.pilot_runs > 0 ? dataset.pilot_runs : dataset.runs;
  const std::size_t searches = suite.tuning.data == suite::Tuning::Data::validation ? runs : 1;
  return estimations + runs * SearchSpace(algorithm, suite.tuning, 1).size() +
         (dataset.tuning_measure->traits.needs_first_errors ? searches : 0);
}

const std::vector<Choice>& Tuner::choices(std::size_t run) {
  if (!dataset_.is_tuned() || (is_shared() && run > 0)) return choices_.front();
  if (run - first_run_ == choices_.size()) search_from(run);
  return choices_[run - first_run_];
}

std::vector<Point> Tuner::best_points() const {
  std::vector<Point> points;
  for (std::size_t i = 0; i < dataset_.algorithms.size(); ++i) {
    const auto rmse = [i](const std::vector<Choice>& run) {
      return run[i].rmse.value_or(HUGE_VAL);
    };
    points.push_back((*std::ranges::min_element(choices_, {}, rmse))[i].point);
  }
  return points;
}

void Tuner::search_from(std::size_t first_run) {
  const std::size_t algorithms = dataset_.algorithms.size();
  const std::size_t count =
      std::clamp<std::size_t>(most_draws_at_once / (algorithms * suite_.tuning.draws), 1,
                              is_shared() ? 1 : dataset_.runs - first_run);
  std::vector searches(count, std::vector<Tryout>(algorithms));
  for (const Round round : {Round::probe, Round::coarse, Round::fine}) {
    if (round == Round::probe && !measure_.traits.needs_first_errors) continue;
    for (std::size_t i = 0; i < count; ++i) submit_round(searches[i], first_run + i, round);
    pool_.drain();
  }
  first_run_ = first_run;
  choices_.assign(count, {});
  for (std::size_t i = 0; i < count; ++i) {
    for (Tryout& search : searches[i]) choices_[i].push_back(std::move(search).choose());
  }
}

void Tuner::submit_round(std::vector<Tryout>& searches, std::size_t first_run, Round round) {
  const bool fine = round == Round::fine;
  const std::uint64_t seed = seed_for(suite_, Purpose::search, 2 * first_run + (fine ? 1 : 0));
  const std::size_t runs = is_shared() && round != Round::probe ? count_of(runs_, dataset_) : 1;
  for (std::size_t run = first_run; run < first_run + runs; ++run) {
    const Fold fold = make_fold(suite_, dataset_, run, runs_);
    std::optional<TestSets> tests;
    if (is_shared()) tests.emplace(suite_, dataset_, fold, std::vector<std::size_t>());
    for (std::size_t i = 0; i < searches.size(); ++i) {
      const suite::Algorithm& algorithm = dataset_.algorithms[i];
      if (algorithm.axes.empty()) continue;
      const Stage stage{
          dataset_,
          algorithm,
          fold,
          tests,
          Setup(algorithm, fold, estimates_.of(run, i).values),
          is_shared() ? fold.split : validation_split(suite_, dataset_, *algorithm.plugin, fold),
          !suite_.tuning.against_truth};
      const SearchSpace space(algorithm, suite_.tuning, stage.setup.scale().value_or(1));
      if (round == Round::probe) {
        submit_probe(searches[i], stage, space.coarse(seed).front());
        continue;
      }
      if (run == first_run) searches[i].add_round(space, seed, fine);
      submit_draws(searches[i], stage, run == 0);
    }
  }
}

void Tuner::submit_probe(Tryout& search, const Stage& stage, const Point& first) {
  trial::Trial probe = stage.trial(first, {});
  probe.observations = {trial::AllPredictions{}};
  pool_.submit(probe, [this, &search, probe](const trial::TrialResult& result) {
    const std::vector<double> errors = errors_of(result, probe);
    const trial::Split& split = probe.split;
    results::Exam exam =
        dataset_.exam(*probe.samples_at(split.first_scored).table(), *probe.samples->rows(), split);
    exam.first_errors = errors;
    if (auto scoring = measure_.set_up(exam)) search.numbers = std::move(scoring->numbers);
  });
}

void Tuner::submit_draws(Tryout& search, const Stage& stage, bool with_values) {
  const auto& [dataset, algorithm, fold, tests, setup, split, ignores_truth] = stage;
  results::Exam exam = dataset_.exam(tests ? tests->table() : *fold.table, *fold.rows, split);
  exam.asks_for_it = true;
  exam.changes = changes_;
  std::vector<trial::Observation> observations;
  if (measure_.traits.source == results::Measure::Source::weights) {
    if (auto wanted = weight_error(dataset_, algorithm, fold, {0, split.samples}, split.learned))
      observations.emplace_back(std::move(*wanted));
  } else if (auto scoring = measure_.set_up(exam); scoring && measure_.needs_observer()) {
    scoring->numbers = search.numbers.value_or(scoring->numbers);
    observations.emplace_back(trial::Losses{*scoring});
  }

  const auto runs = static_cast<double>(is_shared() ? count_of(runs_, dataset_) : 1);
  for (std::size_t i = search.first_new; i < search.points.size(); ++i) {
    if (runs_ == Runs::pilot && with_values) search.fixed[i] = setup.values_of(search.points[i]);
    trial::Trial trial = stage.trial(search.points[i], search.fixed[i]);
    trial.observations = observations;
    for (const suite::SearchAxis& axis : algorithm.axes) {
      if (!with_values) break;
      search.draws[i].values.push_back(typed_value(algorithm.plugin->parameters()[axis.parameter],
                                                   trial.values[axis.parameter]));
    }
    pool_.submit(
        std::move(trial),
        [this, &search, i, runs](const trial::TrialResult& result) {
          const results::Outcome& outcome = result.outcome;
          search.tallies[i].add(measure_, outcome);
          search.draws[i].score = search.tallies[i].score(measure_);
          search.draws[i].rmse +=
              outcome.status == results::Status::ok ? std::sqrt(outcome.mse) / runs : std::nan("");
          if (outcome.status == results::Status::failed && search.failure.empty())
            search.failure = outcome.cause;
        },
        pace_.watch(stage.algorithm));
  }
}

}  // namespace kafbench::run
