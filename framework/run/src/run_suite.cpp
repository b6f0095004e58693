#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <list>
#include <results/breakdown.hpp>
#include <results/derived_curves.hpp>
#include <results/significance.hpp>
#include <results/verdicts.hpp>
#include <run/run_suite.hpp>
#include <set>
#include <trial/machine.hpp>

#include "auditor.hpp"
#include "calls.hpp"
#include "cautions.hpp"
#include "chart_layout.hpp"
#include "curves.hpp"
#include "excerpt.hpp"
#include "records.hpp"
#include "scatter_of_runs.hpp"
#include "service.hpp"
#include "setup.hpp"
#include "signal_charts.hpp"
#include "test_sets.hpp"
#include "tuner.hpp"

namespace kafbench::run {
namespace {

// An entry has a test curve only if all its runs have one.
void ask_for_test_curve(trial::Trial& trial, trial::TestCurve curve, results::Entry& entry,
                        std::size_t run) {
  if (run == 0) {
    for (const trial::TestCurve::Point& point : curve.points)
      entry.test_steps.push_back(point.learned);
  }
  if (curve.points.empty()) entry.test_steps.clear();
  if (!entry.test_steps.empty()) trial.observations.emplace_back(std::move(curve));
}

// These two are taken unasked only of complex targets, so their columns would else be empty.
bool is_wanted_as_column(const suite::Suite& suite, const results::Measure& measure) {
  const std::string_view name = measure.traits.name;
  return (name == "ser" || name == "evm") &&
         std::ranges::count(suite.presentation.columns, name) > 0;
}

bool peeks(const std::optional<Audit>& audit) {
  return audit && audit->peeking == results::Peeking::failed;
}

// Code that peeks is not run again, and so not tuned.
suite::Dataset without_vain_searches(suite::Dataset dataset,
                                     const std::vector<std::optional<Audit>>& audits) {
  for (std::size_t i = 0; i < audits.size(); ++i) {
    if (peeks(audits[i])) dataset.algorithms[i].axes.clear();
  }
  return dataset;
}

class DatasetRun {
 public:
  DatasetRun(const suite::Suite& suite, const suite::Dataset& dataset,
             std::vector<std::optional<Audit>> audits, const workers::Options& options,
             workers::TrialPool& pool, Progress& progress, std::set<std::string>& processors)
      : suite_(suite),
        dataset_(without_vain_searches(dataset, audits)),
        audits_(std::move(audits)),
        options_(options),
        pool_(pool),
        progress_(progress),
        record_(start_dataset(suite, dataset_)),
        processors_(processors),
        range_ends_(dataset_),
        run_errors_(dataset.claims.size()) {
    for (const suite::Algorithm& algorithm : dataset_.algorithms) {
      const std::size_t searching = Tuner::count_jobs(suite, dataset_, algorithm);
      const std::size_t samples = dataset_.rows->size();
      progress.expect(dataset_.runs * (algorithm.estimated.empty() ? 1 : 2) + searching);
      progress.pace().expect(algorithm, dataset_.runs, samples);
      progress.pace().expect(algorithm, searching,
                             dataset_.validation > 0 ? dataset_.known(dataset_.unscored) : samples);
    }
  }

  // Runs are the outer loop, so that a slow spell of the machine falls on all algorithms alike.
  void submit_all(std::vector<trial::Trial>* first_trials) {
    first_trials_ = first_trials;
    const std::size_t runs = dataset_.runs;
    for (results::Entry& entry : record_.entries) entry.runs.reserve(runs);
    const Estimates estimates(suite_, dataset_, pool_);
    notes_ = estimates.notes();
    Tuner tuner(suite_, dataset_, estimates, record_.changes, pool_, progress_.pace());
    steps_ = test_steps(suite_, dataset_, record_.changes);
    const std::vector<std::size_t> steps =
        suite_.protocol.has_test_curve ? steps_ : std::vector<std::size_t>();
    for (std::size_t run = 0; run < runs; ++run) {
      const std::vector<Choice>& choices = tuner.choices(run);
      const Fold fold = make_fold(suite_, dataset_, run);
      record_.data_seeds.push_back(fold.data_seed);
      record_.fingerprint = extend_fingerprint(record_.fingerprint, dataset_, fold);
      if (run == 0) {
        finish_audits(tuner);
        record_.scatter = make_scatter(dataset_, fold);
        record_.columns = column_checksums(dataset_, fold);
        if (suite_.shows_predictions.value_or(dataset_.timeline.time_column.has_value()))
          excerpt_ = choose_excerpt(suite_, dataset_, fold, record_);
        notes_.merge(input_cautions(suite_, dataset_, fold));
        if (const std::string wild = wild_note(dataset_, fold); !wild.empty()) note(wild);
      }
      const TestSets tests(suite_, dataset_, fold, steps);
      const results::Exam exam = dataset_.exam(tests.table(), *fold.rows, fold.split);
      set_up_measures(fold, exam, run);
      if (run == 0) lay_out_signal_charts(suite_, dataset_, fold, exam, record_);
      add_target_spectrum(dataset_, fold, exam, record_);
      for (std::size_t i = 0; i < choices.size(); ++i)
        submit(fold, tests, i, run, choices[i], estimates.of(run, i));
    }
  }

  // Once the pool has been drained. It must then be drained again.
  void submit_last() {
    if (!own_trials_.empty()) submit_unfed(own_trials_, record_, pool_, progress_);
  }

  results::Dataset finish() && {
    for (const std::string& text : service_notes(record_)) note(text);
    if (const std::string ends = range_ends_.note(dataset_.runs); !ends.empty()) note(ends);
    name_dominant_samples(dataset_, record_);
    for (std::size_t i = 0; i < audits_.size(); ++i) {
      if (const std::optional<Audit>& audit = audits_[i])
        notes_.merge(audit_notes(record_.entries[i], *audit));
    }
    if (const std::string frozen = frozen_note(dataset_, record_); !frozen.empty()) note(frozen);
    if (suite_.presentation.shows_bands && !results::runs_differ(record_))
      note("There are no bands, since they need several runs that differ.");
    record_.notes.insert(record_.notes.end(), notes_.begin(), notes_.end());
    for (results::Entry& entry : record_.entries) {
      // A curve of some runs is no mean of all.
      if (std::ranges::any_of(entry.runs, [&](const results::Run& run) {
            return (run.outcome.status == results::Status::ok || entry.call) &&
                   !run.outcome.figures.find("msd");
          }))
        entry.msd_curve.clear();
      if (results::status_of(entry) != results::Status::ok) entry.spectrum.clear();
      entry.test_curve.resize(entry.test_steps.size());
    }
    for (std::size_t i = 0; i < dataset_.claims.size(); ++i)
      record_.claims.push_back(results::judge(dataset_.claims[i], record_, run_errors_[i]));
    return std::move(record_);
  }

 private:
  void finish_audits(const Tuner& tuner) {
    audit_choices(suite_, dataset_, tuner.best_points(), audits_, pool_, progress_);
    for (std::size_t i = 0; i < audits_.size(); ++i) {
      if (const std::optional<Audit>& audit = audits_[i])
        record_.entries[i].call = describe_call(*dataset_.algorithms[i].plugin, *audit);
    }
  }

  // Every measure that applies is taken, so that a report can list the others too.
  void set_up_measures(const Fold& fold, results::Exam exam, std::size_t run) {
    exam.changes = record_.changes;
    exam.bin_edges = record_.bin_edges;
    losses_.clear();
    for (const results::Measure* measure : results::all_measures()) {
      if (measure->traits.is_for_tuning ||
          measure->traits.source == results::Measure::Source::weights)
        continue;
      exam.asks_for_it = dataset_.asks_for(*measure) || is_wanted_as_column(suite_, *measure);
      const bool ranks = measure == dataset_.measure;
      const std::optional<results::Scoring> scoring = measure->set_up(exam);
      if (!scoring) continue;
      const std::size_t samples = scoring->end - scoring->first;
      // Tests along a stream need the losses of its stretches.
      const bool is_tested =
          results::has_one_stream(record_) && (ranks || measure == &results::default_measure());
      if (is_tested || measure->needs_observer())
        losses_.emplace_back(
            trial::Losses{*scoring, is_tested ? results::loss_stretches(samples) : 0});
      if (!ranks || run > 0 || !record_.ranking) continue;
      record_.ranking->samples = samples;
      if (dataset_.runs == 1 && dataset_.timeline.table && results::can_break_down(*measure))
        losses_.emplace_back(trial::Breakdown{*scoring});
      if (scoring->first < fold.split.first_scored)
        note(
            fmt::format("The {} takes in samples from {} on, so some that are not scored. Any "
                        "statistics and tuning have seen those.",
                        measure->traits.noun, scoring->first));
    }
  }

  // What the report shows of every run.
  void ask_for_curves(trial::Trial& trial, const suite::Algorithm& algorithm, results::Entry& entry,
                      const Fold& fold, std::size_t run) {
    std::vector<trial::Observation>& wanted = trial.observations;
    entry.error_width = (fold.split.samples - 1) / suite_.curve_points + 1;
    wanted.insert(wanted.end(), {trial::LearningCurve{record_.bin_edges},
                                 trial::FineErrors{entry.error_width}, trial::Appraisal{}});
    if (auto weights =
            weight_error(dataset_, algorithm, fold, record_.bin_edges, fold.split.learned))
      wanted.emplace_back(std::move(*weights));
    if (suite_.presentation.shows_erle && dataset_.layout.horizon == 0)
      wanted.emplace_back(trial::SignalPower{record_.bin_edges});
    if (options_.on_predictions) wanted.emplace_back(trial::AllPredictions{});
    if (suite_.decorrelation_inputs && algorithm.plugin->offers().geometry) {
      if (trial.samples->outputs() > 1) {
        note("The eigenvalue spread is measured only for one real target.");
      } else {
        wanted.emplace_back(trial::Decorrelation{
            record_.checkpoints,
            fresh_inputs(suite_, dataset_, *trial.samples, run, *suite_.decorrelation_inputs)});
      }
    }
    ask_for_signal_charts(record_, run, trial);
    if (dataset_.interval)
      wanted.emplace_back(trial::Coverage{*dataset_.interval,
                                          run == 0 ? excerpt_.all : std::vector<std::size_t>(),
                                          charted_outputs(dataset_)});
    if (is_for_service(dataset_, record_) && dataset_.layout.is_plain() &&
        !dataset_.measure->counts_errors())
      wanted.emplace_back(trial::Negatives{});
    if (run > 0) return;
    wanted.emplace_back(trial::Counts{record_.dictionary_sizes});
    if (record_.excerpt)
      wanted.insert(wanted.end(), {trial::Excerpt{"excerpt", excerpt_.all, record_.excerpt->lanes},
                                   trial::Influence{excerpt_.few}});
    if (record_.scatter && can_be_drawn(dataset_, algorithm))
      wanted.emplace_back(trial::Fit{record_.scatter->grid});
  }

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
    const std::optional<Audit>& audit = audits_[index];
    if (choice.has_lost) {
      const bool has_only_msd = audit && choice.failure.empty() && !audit->sets.empty() &&
                                audit->sets[0] == host::Output::msd;
      note(fmt::format(
          "In a search for {}, {}, so the first was taken.", entry.label,
          has_only_msd ? R"(no draw had a score (code that sets only msd needs measure = "msd_db"))"
                       : "every draw diverged or failed"));
    }
    if (choice.lacks_measure) {
      note(fmt::format("{} has no {}, so it is tuned by its RMSE.", entry.label,
                       dataset_.tuning_measure->traits.noun));
    }
    if (!choice.failure.empty() && failed_searches_.insert(index).second)
      note(fmt::format("In a search for {}, a draw failed and so lost: {}.", entry.label,
                       choice.failure));

    if (!choice.has_lost && !peeks(audit)) range_ends_.add(index, choice.point);

    trial::Trial trial{setup.task(choice.point, choice.fixed), fold.split};
    trial.observations = losses_;
    tests.equip(trial);
    hand_true_weights(trial, dataset_, algorithm, fold);
    ask_for_test_curve(trial, audit ? own_test_curve(*audit, steps_) : tests.curve_for(trial),
                       entry, run);
    if (audit && !entry.test_steps.empty() && !suite_.protocol.has_test_curve)
      note(entry.series() +
           " has a test curve of its own. test_curve = true in [protocol] draws the others' beside "
           "it.");
    if (audit && run == 0 && trial.samples->withholds_any())
      note(entry.label +
           " takes whole signals, so it learns the stand-ins for wild values, which the others "
           "pass over.");
    ask_for_curves(trial, algorithm, entry, fold, run);
    if (run == 0 && entry.search) entry.search->draws = choice.draws;
    if (run == 0 && first_trials_ != nullptr) first_trials_->push_back(trial);
    if (is_for_service(dataset_, record_)) own_trials_.push_back(trial);
    static const results::Run none;
    const results::Run& first = run == 0 ? none : entry.runs.front();
    entry.runs.push_back(
        {.seed = trial.seed,
         .scale = setup.scale(),
         .parameters = results::NamedValues(
             name_values(*trial.plugin, trial.values, algorithm.layout.is_complex),
             first.parameters),
         .statistics = results::NamedValues(name_statistics(*trial.samples), first.statistics),
         .search_rmse = choice.rmse,
         .objective = estimate.objective});
    if (audit && peeks(audit)) {
      progress_.finish_one();
      return receive(entry, run, failed_job(trial, audit->reason));
    }
    pool_.submit(
        std::move(trial),
        [this, &entry, run, rows = fold.rows](trial::TrialResult result) {
          if (options_.on_predictions) locate(result.predictions, dataset_, *rows);
          receive(entry, run, std::move(result));
        },
        progress_.pace().watch(algorithm));
  }

  void receive(results::Entry& entry, std::size_t run, trial::TrialResult result) {
    for (std::size_t i = 0; i < dataset_.claims.size(); ++i) {
      const results::Assertion& claim = dataset_.claims[i];
      if (!claim.samples || claim.references.empty()) continue;
      results::Curve& test = result.curves["test"];
      test.resize(entry.test_steps.size());
      run_errors_[i][entry.label].push_back(
          results::claimed_mse(claim, record_, entry, result.curves["mse"], test));
    }
    if (entry.call) add_sets(*entry.call, result.sets);
    if (dataset_.runs > 1) follow_scatter(entry, run, result);
    add_curves(entry, run, dataset_.runs, result);
    const results::Curve& spreads = entry.runs[run].spreads;
    if (!spreads.empty() && result.outcome.atoms > trial::Decorrelation::most_atoms) {
      note(fmt::format("The eigenvalue spread of {} is not measured beyond {} atoms.", entry.label,
                       trial::Decorrelation::most_atoms));
    }
    if (!spreads.empty() && spreads.back() == results::greatest_spread) {
      note(
          fmt::format("A spread of {} is at the ceiling of 2e31: its atoms are linearly dependent "
                      "over the inputs that measure it.",
                      entry.label));
    }
    if (result.outcome.status == results::Status::ok) processors_.insert(result.processor);
    entry.runs[run].outcome = std::move(result.outcome);
    if (options_.on_predictions)
      options_.on_predictions(dataset_.label, entry.label, run, result.predictions);
  }

  void follow_scatter(results::Entry& entry, std::size_t run, const trial::TrialResult& result) {
    const results::Presentation& shown = suite_.presentation;
    scatters_[&entry].add(
        result, shown.shows_bands ? results::smoothing_window(shown, entry.error_width) : 0);
    if (run + 1 == dataset_.runs)
      entry.uncertainties = scatters_.extract(&entry).mapped().uncertainties();
  }

  void note(const std::string& text) { notes_.insert(text); }

  const suite::Suite& suite_;
  const suite::Dataset dataset_;
  std::vector<std::optional<Audit>> audits_;
  const workers::Options& options_;
  workers::TrialPool& pool_;
  Progress& progress_;
  results::Dataset record_;
  std::set<std::string>& processors_;
  std::set<std::string>
      notes_;  // sorted, since the order in which they arise depends on the workers
  std::set<std::size_t> failed_searches_;
  RangeEnds range_ends_;
  ExcerptSamples excerpt_;
  std::map<const results::Entry*, ScatterOfRuns> scatters_;
  std::vector<std::size_t> steps_;          // of any test curve
  std::vector<trial::Observation> losses_;  // for the run that is being submitted
  std::vector<trial::Trial>* first_trials_ = nullptr;
  std::vector<trial::Trial> own_trials_;        // the same, if the winner is to run again
  std::vector<results::RunErrors> run_errors_;  // for each claim
};

}  // namespace

results::Results run_suite(const suite::Suite& suite, const workers::Options& options,
                           std::vector<trial::Trial>* first_trials) {
  Progress progress(options);
  workers::TrialPool pool(options, [&] { progress.finish_one(); });

  results::Results results = start_results(suite);
  std::set<std::string> processors;
  const Audits audits = audit_calls(suite, pool, progress);
  std::list<DatasetRun> runs;
  for (std::size_t i = 0; i < audits.size(); ++i)
    runs.emplace_back(suite, suite.datasets[i], audits[i], options, pool, progress, processors);
  progress.tell();
  for (DatasetRun& run : runs) run.submit_all(first_trials);
  pool.drain();
  for (DatasetRun& run : runs) run.submit_last();
  pool.finish();
  for (DatasetRun& run : runs) results.datasets.push_back(std::move(run).finish());
  drop_unshown_excerpts(results);

  if (processors.empty()) processors.insert(trial::processor_name());
  results::Machine& machine = results.executions[0].machine;
  machine.processor = fmt::to_string(fmt::join(processors, " and "));
  machine.jobs = options.jobs;
  machine.backend = options.slurm ? "slurm" : "local";
  machine.cached = pool.cached();
  if (machine.cached > 0)
    workers::tell(options, fmt::format("{} of {} trials came from the cache", machine.cached,
                                       progress.total()));
  return results;
}

}  // namespace kafbench::run
