#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <results/significance.hpp>
#include <run/run_suite.hpp>

#include "chart_layout.hpp"
#include "decorrelation.hpp"
#include "records.hpp"
#include "setup.hpp"
#include "tuner.hpp"
#include "verdicts.hpp"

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

bool has_one_stream(const suite::Suite& suite, const suite::Dataset& dataset) {
  return suite.protocol.kind != suite::Protocol::Kind::five_by_two &&
         (suite.protocol.runs() == 1 || !dataset.origin.contains("generator"));
}

class DatasetRun {
 public:
  DatasetRun(const suite::Suite& suite, const suite::Dataset& dataset, const Options& options,
             TrialPool& pool)
      : suite_(suite),
        dataset_(dataset),
        options_(options),
        pool_(pool),
        record_(start_dataset(suite, dataset)) {}

  // Runs are the outer loop, so that a slow spell of the machine falls on all algorithms alike.
  results::Dataset run() && {
    const std::size_t runs = suite_.protocol.runs();
    std::vector<Choice> choices;
    for (std::size_t run = 0; run < runs; ++run) {
      // On test data the paper makes one choice for all runs. On validation data each makes its
      // own.
      if (run == 0 || !suite_.tuning.on_test) {
        choices = tune(suite_, dataset_, run, suite_.tuning.on_test ? runs : run + 1, pool_);
      }
      const Fold fold = make_fold(suite_, dataset_, run);
      record_.data_seeds.push_back(fold.data_seed);
      record_.fingerprint = extend_fingerprint(record_.fingerprint, dataset_, fold);
      if (run == 0) record_.scatter = make_scatter(dataset_, fold);
      for (std::size_t i = 0; i < choices.size(); ++i) submit(fold, i, run, choices[i]);
    }
    pool_.drain();
    for (const suite::Claim& claim : dataset_.claims)
      record_.claims.push_back(judge(claim, record_));
    return std::move(record_);
  }

 private:
  void submit(const Fold& fold, std::size_t index, std::size_t run, const Choice& choice) {
    const suite::Algorithm& algorithm = dataset_.algorithms[index];
    results::Entry& entry = record_.entries[index];
    const Setup setup(algorithm, fold);
    if (setup.scale_is_assumed()) {
      note(fmt::format(
          "The first inputs of {} are all the same, so its defaults assume a scale of 1.",
          entry.label));
    }
    if (entry.search && !choice.score) {
      note(fmt::format("In a search for {}, every draw diverged or failed, so the first was taken.",
                       entry.label));
    }

    Trial trial = setup.trial(choice.point, fold.split);
    trial.bin_edges = record_.bin_edges;
    trial.appraise = true;
    if (has_one_stream(suite_, dataset_))
      trial.loss_stretches = results::loss_stretches(record_.protocol);
    trial.keep_predictions = static_cast<bool>(options_.on_predictions);
    if (suite_.decorrelation_inputs && algorithm.plugin->extensions().geometry != nullptr) {
      trial.checkpoints = record_.checkpoints;
      trial.probe_inputs =
          fresh_inputs(suite_, dataset_, *trial.samples, run, *suite_.decorrelation_inputs);
    }
    if (run == 0) {
      if (record_.scatter && can_be_drawn(dataset_, algorithm)) trial.grid = record_.scatter->grid;
      trial.dictionary_sizes = record_.dictionary_sizes;
      if (entry.search) entry.search->draws = choice.draws;
    }
    entry.runs.push_back({.seed = trial.seed,
                          .scale = setup.scale(),
                          .parameters = name_values(*trial.plugin, trial.values),
                          .statistics = name_statistics(*trial.samples),
                          .search_rmse = choice.score});
    pool_.submit(std::move(trial), [this, &entry, run](TrialResult result) {
      receive(entry, run, std::move(result));
    });
  }

  void receive(results::Entry& entry, std::size_t run, TrialResult result) {
    if (!result.spreads.empty() && result.outcome.atoms > most_measured_atoms) {
      note(fmt::format("The eigenvalue spread of {} is not measured beyond {} atoms.", entry.label,
                       most_measured_atoms));
    }
    if (!result.spreads.empty() && result.spreads.back() == greatest_spread) {
      note(
          fmt::format("A spread of {} is at the ceiling of 2e31: its atoms are linearly dependent "
                      "over the inputs that measure it.",
                      entry.label));
    }
    entry.runs[run].outcome = std::move(result.outcome);
    entry.runs[run].spreads = std::move(result.spreads);
    add_to_mean(entry.mse_curve, result.mse_curve, suite_.protocol.runs());
    add_to_mean(entry.atoms_curve, result.atoms_curve, suite_.protocol.runs());
    add_to_mean(entry.losses, result.losses, suite_.protocol.runs());
    keep_highest(entry.peaks, result.peaks);
    if (run == 0) {
      entry.fit = std::move(result.fit);
      entry.count_curve = std::move(result.count_curve);
      entry.heat_map = std::move(result.heat_map);
    }
    if (options_.on_predictions)
      options_.on_predictions(dataset_.label, entry.label, run, result.predictions);
  }

  void note(const std::string& text) {
    if (std::ranges::count(record_.notes, text) == 0) record_.notes.push_back(text);
  }

  const suite::Suite& suite_;
  const suite::Dataset& dataset_;
  const Options& options_;
  TrialPool& pool_;
  results::Dataset record_;
};

std::size_t count_trials(const suite::Suite& suite) {
  std::size_t in_one_run = 0;
  for (const suite::Dataset& dataset : suite.datasets) {
    for (const suite::Algorithm& algorithm : dataset.algorithms) {
      in_one_run +=
          1 + (algorithm.axes.empty() ? 0 : SearchSpace(algorithm.axes, suite.tuning).size());
    }
  }
  return in_one_run * suite.protocol.runs();
}

}  // namespace

results::Results run_suite(const suite::Suite& suite, const Options& options) {
  const std::size_t total = count_trials(suite);
  std::size_t done = 0;
  if (options.on_progress) options.on_progress(done, total);
  TrialPool pool(std::clamp<std::size_t>(options.jobs, 1, total), [&] {
    if (options.on_progress) options.on_progress(++done, total);
  });

  results::Results results = start_results(suite, options.jobs);
  for (const suite::Dataset& dataset : suite.datasets) {
    results.datasets.push_back(DatasetRun(suite, dataset, options, pool).run());
  }
  return results;
}

}  // namespace kafbench::run
