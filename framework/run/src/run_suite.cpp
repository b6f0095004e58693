#include <fmt/format.h>

#include <algorithm>
#include <run/run_suite.hpp>

#include "records.hpp"
#include "trial_pool.hpp"

namespace kafbench::run {
namespace {

void add_to_mean(results::Curve& mean, const results::Curve& curve, std::size_t runs) {
  mean.resize(curve.size());
  for (std::size_t i = 0; i < curve.size(); ++i) mean[i] += curve[i] / static_cast<double>(runs);
}

class DatasetRun {
 public:
  DatasetRun(const suite::Suite& suite, const suite::Dataset& dataset, const Options& options)
      : suite_(suite),
        dataset_(dataset),
        options_(options),
        record_(start_dataset(suite, dataset)) {}

  // Runs are the outer loop, so that a slow spell of the machine falls on all algorithms alike.
  results::Dataset run(TrialPool& pool) && {
    for (std::size_t run = 0; run < suite_.protocol.runs(); ++run) {
      const Fold fold = make_fold(suite_, dataset_, run);
      record_.data_seeds.push_back(fold.data_seed);
      if (run == 0) record_.scatter = make_scatter(dataset_, fold);
      for (std::size_t i = 0; i < dataset_.algorithms.size(); ++i) submit(pool, fold, i, run);
    }
    pool.drain();
    return std::move(record_);
  }

 private:
  void submit(TrialPool& pool, const Fold& fold, std::size_t index, std::size_t run) {
    const suite::Algorithm& algorithm = dataset_.algorithms[index];
    const host::Plugin& plugin = *algorithm.plugin;
    Trial trial{.plugin = &plugin,
                .seed = fold.algorithm_seed,
                .samples = fold.samples(algorithm.layout),
                .split = fold.split,
                .bin_edges = record_.bin_edges,
                .keep_predictions = static_cast<bool>(options_.on_predictions)};
    const std::optional<double> scale = measure_scale(algorithm, *trial.samples);
    trial.values = host::resolve(plugin.parameters(), algorithm.given, algorithm.layout.dimension(),
                                 scale.value_or(1));
    if (run == 0 && record_.scatter && can_be_drawn(dataset_, algorithm))
      trial.grid = record_.scatter->grid;

    record_.entries[index].runs.push_back(
        {.seed = trial.seed, .scale = scale, .parameters = name_values(plugin, trial.values)});
    pool.submit(std::move(trial), [this, index, run](TrialResult result) {
      receive(record_.entries[index], run, std::move(result));
    });
  }

  std::optional<double> measure_scale(const suite::Algorithm& algorithm,
                                      const datasets::Samples& samples) {
    if (!algorithm.scaled_parameter()) return std::nullopt;
    if (const auto scale = samples.scale()) return scale;
    const std::string note =
        fmt::format("The first inputs of {} are all the same, so its defaults assume a scale of 1.",
                    algorithm.label);
    if (std::ranges::count(record_.notes, note) == 0) record_.notes.push_back(note);
    return 1;
  }

  void receive(results::Entry& entry, std::size_t run, TrialResult result) const {
    entry.runs[run].outcome = std::move(result.outcome);
    add_to_mean(entry.mse_curve, result.mse_curve, suite_.protocol.runs());
    add_to_mean(entry.atoms_curve, result.atoms_curve, suite_.protocol.runs());
    if (run == 0) entry.fit = std::move(result.fit);
    if (options_.on_predictions)
      options_.on_predictions(dataset_.label, entry.label, run, result.predictions);
  }

  const suite::Suite& suite_;
  const suite::Dataset& dataset_;
  const Options& options_;
  results::Dataset record_;
};

}  // namespace

results::Results run_suite(const suite::Suite& suite, const Options& options) {
  std::size_t total = 0;
  for (const suite::Dataset& dataset : suite.datasets)
    total += dataset.algorithms.size() * suite.protocol.runs();
  std::size_t done = 0;
  if (options.on_progress) options.on_progress(done, total);
  TrialPool pool(std::clamp<std::size_t>(options.jobs, 1, total), [&] {
    if (options.on_progress) options.on_progress(++done, total);
  });

  results::Results results = start_results(suite, options.jobs);
  for (const suite::Dataset& dataset : suite.datasets) {
    results.datasets.push_back(DatasetRun(suite, dataset, options).run(pool));
  }
  return results;
}

}  // namespace kafbench::run
