#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <list>
#include <results/significance.hpp>
#include <run/run_suite.hpp>
#include <set>

#include <results/verdicts.hpp>
#include <trial/machine.hpp>
#include "cautions.hpp"
#include "chart_layout.hpp"
#include "excerpt.hpp"
#include "records.hpp"
#include "setup.hpp"
#include "test_sets.hpp"
#include "tuner.hpp"

namespace kafbench::run {
namespace {

void add_to_mean(results::Curve& mean, const results::Curve& curve, std::size_t runs) {
  mean.resize(curve.size());
  for (std::size_t i = 0; i < curve.size(); ++i) mean[i] += curve[i] / static_cast<double>(runs);
}

void keep_highest(std::vector<results::Peak>& highest, const std::vector<results::Peak>& peaks) {
  highest.resize(peaks.size(), {-1});
  for (std::size_t i = 0; i < peaks.size(); ++i) {
    if (std::isnan(peaks[i].square) || peaks[i].square > highest[i].square) highest[i] = peaks[i];
  }
}

// An entry has a test curve only if all its runs have one.
void keep_test_steps(trial::Trial& trial, results::Entry& entry, std::size_t run) {
  if (run == 0) {
    for (const trial::TestPoint& point : trial.test_points)
      entry.test_steps.push_back(point.learned);
  }
  if (trial.test_points.empty()) entry.test_steps.clear();
  if (entry.test_steps.empty()) trial.test_points.clear();
}

class DatasetRun {
 public:
  DatasetRun(const suite::Suite& suite, const suite::Dataset& dataset,
             const workers::Options& options, workers::TrialPool& pool,
             std::set<std::string>& processors)
      : suite_(suite),
        dataset_(dataset),
        options_(options),
        pool_(pool),
        record_(start_dataset(suite, dataset)),
        processors_(processors),
        range_ends_(dataset),
        run_errors_(dataset.claims.size()) {}

  // Runs are the outer loop, so that a slow spell of the machine falls on all algorithms alike.
  void submit_all(std::vector<trial::Trial>* first_trials) {
    first_trials_ = first_trials;
    const std::size_t runs = dataset_.runs;
    for (results::Entry& entry : record_.entries) entry.runs.reserve(runs);
    const Estimates estimates(suite_, dataset_, pool_);
    notes_ = estimates.notes();
    Tuner tuner(suite_, dataset_, estimates, pool_);
    const std::vector<std::size_t> steps = test_steps(suite_, dataset_, record_.changes);
    for (std::size_t run = 0; run < runs; ++run) {
      const std::vector<Choice>& choices = tuner.choices(run);
      const Fold fold = make_fold(suite_, dataset_, run);
      record_.data_seeds.push_back(fold.data_seed);
      record_.fingerprint = extend_fingerprint(record_.fingerprint, dataset_, fold);
      if (run == 0) {
        record_.scatter = make_scatter(dataset_, fold);
        record_.columns = column_checksums(dataset_, fold);
        if (suite_.shows_predictions.value_or(dataset_.timeline.time_column.has_value()))
          excerpt_ = choose_excerpt(dataset_, fold, record_);
        notes_.merge(input_cautions(suite_, dataset_, fold));
      }
      const TestSets tests(suite_, dataset_, fold, steps);
      for (std::size_t i = 0; i < choices.size(); ++i)
        submit(fold, tests, i, run, choices[i], estimates.of(run, i));
    }
  }

  // Once the pool has been drained.
  results::Dataset finish() && {
    if (const std::string ends = range_ends_.note(dataset_.runs); !ends.empty()) note(ends);
    record_.notes.insert(record_.notes.end(), notes_.begin(), notes_.end());
    for (results::Entry& entry : record_.entries) {
      // A curve of some runs is no mean of all.
      if (std::ranges::any_of(entry.runs, [](const results::Run& run) {
            return run.outcome.status == results::Status::ok && !run.outcome.msd;
          }))
        entry.msd_curve.clear();
    }
    for (std::size_t i = 0; i < dataset_.claims.size(); ++i)
      record_.claims.push_back(results::judge(dataset_.claims[i], record_, run_errors_[i]));
    return std::move(record_);
  }

 private:
  void submit(const Fold& fold, const TestSets& tests, std::size_t index, std::size_t run,
              const Choice& choice, const RunEstimate& estimate) {
    const suite::Algorithm& algorithm = dataset_.algorithms[index];
    results::Entry& entry = record_.entries[index];
    const Setup setup(algorithm, fold, estimate.values);
    if (setup.scale_is_assumed()) {
      note(fmt::format(
          "The unscored inputs of {} are all the same, so its defaults assume a scale of 1.",
          entry.label));
    }
    if (entry.search && !choice.score) {
      note(fmt::format("In a search for {}, every draw diverged or failed, so the first was taken.",
                       entry.label));
    }
    if (!choice.failure.empty() && failed_searches_.insert(index).second)
      note(fmt::format("In a search for {}, a draw failed and so lost: {}.", entry.label,
                       choice.failure));

    if (choice.score) range_ends_.add(index, choice.point);

    trial::Trial trial = setup.trial(choice.point, fold.split);
    trial.bin_edges = record_.bin_edges;
    trial.appraise = true;
    trial.error_width = entry.error_width = (fold.split.samples - 1) / suite_.curve_points + 1;
    trial.true_weights = true_weights(dataset_, algorithm, fold, record_.bin_edges);
    tests.equip(trial);
    keep_test_steps(trial, entry, run);
    if (results::has_one_stream(record_))
      trial.loss_stretches = results::loss_stretches(record_.protocol);
    trial.keep_predictions = static_cast<bool>(options_.on_predictions);
    if (suite_.decorrelation_inputs && algorithm.plugin->offers().geometry) {
      trial.checkpoints = record_.checkpoints;
      trial.probe_inputs =
          fresh_inputs(suite_, dataset_, *trial.samples, run, *suite_.decorrelation_inputs);
    }
    if (run == 0) {
      if (record_.scatter && can_be_drawn(dataset_, algorithm)) trial.grid = record_.scatter->grid;
      trial.dictionary_sizes = record_.dictionary_sizes;
      if (entry.search) entry.search->draws = choice.draws;
      trial.excerpt = excerpt_;
      if (first_trials_ != nullptr) first_trials_->push_back(trial);
    }
    static const results::Run none;
    const results::Run& first = run == 0 ? none : entry.runs.front();
    entry.runs.push_back(
        {.seed = trial.seed,
         .scale = setup.scale(),
         .parameters =
             results::NamedValues(name_values(*trial.plugin, trial.values), first.parameters),
         .statistics = results::NamedValues(name_statistics(*trial.samples), first.statistics),
         .search_rmse = choice.score,
         .objective = estimate.objective});
    pool_.submit(std::move(trial),
                 [this, &entry, run, rows = fold.rows](trial::TrialResult result) {
                   if (options_.on_predictions) locate(result.predictions, dataset_, *rows);
                   receive(entry, run, std::move(result));
                 });
  }

  void receive(results::Entry& entry, std::size_t run, trial::TrialResult result) {
    if (!result.spreads.empty() && result.outcome.atoms > trial::most_measured_atoms) {
      note(fmt::format("The eigenvalue spread of {} is not measured beyond {} atoms.", entry.label,
                       trial::most_measured_atoms));
    }
    if (!result.spreads.empty() && result.spreads.back() == results::greatest_spread) {
      note(
          fmt::format("A spread of {} is at the ceiling of 2e31: its atoms are linearly dependent "
                      "over the inputs that measure it.",
                      entry.label));
    }
    if (result.outcome.status == results::Status::ok) processors_.insert(result.processor);
    entry.runs[run].outcome = std::move(result.outcome);
    entry.runs[run].spreads = std::move(result.spreads);
    add_to_mean(entry.mse_curve, result.mse_curve, dataset_.runs);
    add_to_mean(entry.atoms_curve, result.atoms_curve, dataset_.runs);
    add_to_mean(entry.losses, result.losses, dataset_.runs);
    keep_highest(entry.peaks, result.peaks);
    add_to_mean(entry.errors, result.errors, dataset_.runs);
    add_to_mean(entry.msd_curve, result.msd_curve, dataset_.runs);
    result.test_curve.resize(entry.test_steps.size());
    add_to_mean(entry.test_curve, result.test_curve, dataset_.runs);
    for (std::size_t i = 0; i < dataset_.claims.size(); ++i) {
      const results::Assertion& claim = dataset_.claims[i];
      if (claim.samples && !claim.references.empty())
        run_errors_[i][entry.label].push_back(
            results::claimed_mse(claim, record_, entry, result.mse_curve, result.test_curve));
    }
    if (run == 0) {
      entry.fit = std::move(result.fit);
      entry.count_curve = std::move(result.count_curve);
      entry.heat_map = std::move(result.heat_map);
      if (result.excerpt.size() == excerpt_.size()) entry.excerpt = std::move(result.excerpt);
      entry.influence = std::move(result.influence);
    }
    if (options_.on_predictions)
      options_.on_predictions(dataset_.label, entry.label, run, result.predictions);
  }

  void note(const std::string& text) { notes_.insert(text); }

  const suite::Suite& suite_;
  const suite::Dataset& dataset_;
  const workers::Options& options_;
  workers::TrialPool& pool_;
  results::Dataset record_;
  std::set<std::string>& processors_;
  std::set<std::string>
      notes_;  // sorted, since the order in which they arise depends on the workers
  std::set<std::size_t> failed_searches_;
  RangeEnds range_ends_;
  std::vector<std::size_t> excerpt_;
  std::vector<trial::Trial>* first_trials_ = nullptr;
  std::vector<results::RunErrors> run_errors_;  // for each claim
};

std::size_t count_trials(const suite::Suite& suite) {
  std::size_t trials = 0;
  for (const suite::Dataset& dataset : suite.datasets) {
    for (const suite::Algorithm& algorithm : dataset.algorithms) {
      trials += dataset.runs *
                ((algorithm.estimated.empty() ? 1 : 2) +
                 (algorithm.axes.empty() ? 0 : SearchSpace(algorithm, suite.tuning, 1).size()));
    }
  }
  return trials;
}

}  // namespace

results::Results run_suite(const suite::Suite& suite, const workers::Options& options,
                           std::vector<trial::Trial>* first_trials) {
  const std::size_t total = count_trials(suite);
  std::size_t done = 0;
  if (options.on_progress) options.on_progress(done, total);
  workers::TrialPool pool(options, [&] {
    if (options.on_progress) options.on_progress(++done, total);
  });

  results::Results results = start_results(suite);
  std::set<std::string> processors;
  std::list<DatasetRun> runs;
  for (const suite::Dataset& dataset : suite.datasets)
    runs.emplace_back(suite, dataset, options, pool, processors).submit_all(first_trials);
  pool.finish();
  for (DatasetRun& run : runs) results.datasets.push_back(std::move(run).finish());

  if (processors.empty()) processors.insert(trial::processor_name());
  results::Machine& machine = results.executions[0].machine;
  machine.processor = fmt::to_string(fmt::join(processors, " and "));
  machine.jobs = options.jobs;
  machine.backend = options.slurm ? "slurm" : "local";
  machine.cached = pool.cached();
  if (machine.cached > 0)
    workers::tell(options,
                  fmt::format("{} of {} trials came from the cache", machine.cached, total));
  return results;
}

}  // namespace kafbench::run
