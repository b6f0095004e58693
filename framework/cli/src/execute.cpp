#include "execute.hpp"

#include <sys/stat.h>

#include <base/atomic_file.hpp>
#include <csignal>
#include <os/code.hpp>
#include <os/machine.hpp>
#include <reports/formats.hpp>
#include <results/json.hpp>
#include <results/output_folder.hpp>
#include <results/summary.hpp>
#include <run/run_suite.hpp>
#include <set>

#include "save_model.hpp"
#include "save_residual.hpp"
#include "standings.hpp"
#include "stored.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

namespace fs = std::filesystem;

// All are opened before the first trial, so that a folder that cannot be written costs no time.
class Outputs {
 public:
  Outputs(const fs::path& folder, std::vector<fs::path> inputs, bool with_predictions,
          results::FurtherColumns further)
      : folder_(folder, std::move(inputs)),
        json_(folder_.open("results.json")),
        summary_(folder_.open("summary.csv")),
        curves_(folder_.open("curves.csv")),
        report_(folder_.open("report.html")),
        further_(further),
        predictions_(with_predictions ? &folder_.open("predictions.csv") : nullptr) {
    if (with_predictions) predictions_->write(results::predictions_header(further));
  }

  // Which of them there will be is known only once the trials have run.
  void check_signal_files() const {
    for (const auto& file : results::signal_csvs({})) folder_.check(file.first);
  }

  void connect(workers::Options& options) {
    if (predictions_ == nullptr) return;
    options.on_predictions = [this](const auto&... trial) {
      results::append_predictions(*predictions_, further_, trial...);
    };
  }

  void save(results::Results& results) {
    curves_.write(results::curves_csv(results));
    results::forget_errors(results);
    results::write_json(results, [&](std::string_view piece) { json_.write(piece); });
    summary_.write(results::summary_csv(results));
    report_.write(reports::render_html(results));
    folder_.write_or_remove(results::signal_csvs(results));
    folder_.commit();
    if (predictions_ == nullptr && folder_.remove("predictions.csv"))
      print_message("removed predictions.csv, which belonged to the run that this one replaces");
    for (const std::string name : {"latex/", "figures/", "report.md"}) {
      if (folder_.holds(name))
        print_message(name + " is from an earlier run; write it again with kafbench report");
    }
  }

 private:
  results::OutputFolder folder_;
  base::AtomicFile& json_;
  base::AtomicFile& summary_;
  base::AtomicFile& curves_;
  base::AtomicFile& report_;
  results::FurtherColumns further_;
  base::AtomicFile* predictions_;
};

void pin_instruction_set(const suite::Suite& suite, const std::string& name) {
  for (const suite::Dataset& dataset : suite.datasets) {
    for (const suite::Algorithm& algorithm : dataset.algorithms)
      algorithm.plugin->pin_instruction_set(name);
  }
}

// The files that the suite names were told before they ran. These are the ones that they lead to.
void tell_of_helpers(const suite::Suite& suite) {
  std::set<fs::path> told;
  for (const auto& script : suite.scripts) told.insert(script->source().file());
  for (const auto& script : suite.scripts) {
    std::string helpers;
    for (const fs::path& file : script->own_files()) {
      if (told.insert(file).second) helpers += (helpers.empty() ? "" : ", ") + file.string();
    }
    if (!helpers.empty()) print_message(script->id() + " also uses " + helpers);
  }
}

// That of the nearest folder that exists.
dev_t disk_of(const fs::path& path) {
  struct stat status {};
  for (fs::path at = absolute(path); stat(at.c_str(), &status) != 0 && at.has_relative_path();)
    at = at.parent_path();
  return status.st_dev;
}

void check_backend(const RunOptions& options) {
  if (options.uses_slurm() ||
      (options.partition.empty() && options.time.empty() && options.sbatch_options.empty()))
    return;
  throw std::invalid_argument(
      "--partition, --time and --sbatch are for --backend slurm; --timeout limits a trial on any "
      "back end");
}

workers::Options engine_options(const RunOptions& given, const fs::path& folder) {
  workers::Options options{.jobs = given.jobs, .limits = {.bytes = given.memory}};
  if (given.timeout) options.limits.time = host::Seconds(*given.timeout);
  if (!given.no_cache) options.cache = cache_directory(given.cache_directory);
  options.cache_limit = given.cache_limit.value_or(workers::default_cache_limit);
  options.needs_cache_disk = !options.cache.empty() && disk_of(options.cache) == disk_of(folder);
  if (given.uses_slurm()) {
    options.slurm = {fs::weakly_canonical(os::own_program()), canonical(folder) / ".slurm",
                     given.partition, given.time, given.sbatch_options};
  } else if (options.jobs == 0) {
    options.jobs = os::usable_cores();
  }
  return options;
}

results::Results run_with_progress(const suite::Suite& suite, workers::Options options,
                                   bool in_lines, std::vector<trial::Trial>* first_trials) {
  ProgressBar progress("trials", in_lines);
  options.on_progress = [&](std::size_t finished, std::size_t total) {
    progress.update(finished, total);
  };
  options.on_message = [&](const std::string& message) {
    progress.erase();
    print_message(message);
  };
  return kafbench::run::run_suite(suite, options, first_trials);
}

ExitStatus run_and_save(const suite::Suite& suite, const RunOptions& given,
                        const fs::path& folder) {
  std::optional<WinnerFile> winner;
  if (!given.save_model.empty()) winner.emplace(suite, given);
  std::optional<ResidualFile> residual;
  if (!given.save_residual.empty()) residual.emplace(suite, given.save_residual);
  results::FurtherColumns further;
  std::vector<fs::path> inputs;
  for (const suite::Dataset& dataset : suite.datasets) {
    inputs.insert(inputs.end(), dataset.source.files.begin(), dataset.source.files.end());
    further.truth = further.truth || dataset.layout.has_truth();
    further.output = further.output || dataset.layout.targets.size() > 1;
    further.imaginary = further.imaginary ||
                        std::ranges::any_of(dataset.algorithms, [](const suite::Algorithm& one) {
                          return one.layout.outputs().size() > one.layout.targets.size();
                        });
    further.lead = further.lead || dataset.layout.first_lead > 0;
    further.interval = further.interval || dataset.interval;
    further.time = further.time || dataset.timeline.time_column;
  }
  Outputs outputs(folder, inputs, given.save_predictions, further);
  if (further.output || further.imaginary || suite.presentation.shows_spectrum.value_or(false))
    outputs.check_signal_files();
  workers::Options options = engine_options(given, folder);
  outputs.connect(options);
  try {
    std::vector<trial::Trial> trials;
    results::Results results = run_with_progress(suite, options, given.prints_progress,
                                                 winner || residual ? &trials : nullptr);
    try {
      outputs.save(results);
    } catch (const std::system_error&) {
      print_standings(results);
      throw;
    }
    print_problems(results);
    print_standings(results);
    print_line("Report: " + (folder / "report.html").string());
    check_output();
    const bool lacks_model = winner && winner->save(results, trials) != done;
    if ((residual && residual->save(results, trials, options) != done) || lacks_model)
      return not_saved;
    return results::all_ok(results) ? done : trial_failed;
  } catch (const OutputLost&) {
    if (winner) print_message("the model was not saved");
    throw;
  } catch (const std::system_error& error) {
    print_message(error.what());
    return not_saved;
  }
}

}  // namespace

ExitStatus execute(const suite::Suite& suite, const RunOptions& options, const fs::path& name) {
  check_backend(options);
  tell_of_helpers(suite);
  for (const std::string& omission : suite.omissions) print_message(omission);
  if (!options.instruction_set.empty()) pin_instruction_set(suite, options.instruction_set);
  try {
    return run_and_save(suite, options, options.out.empty() ? "out" / name : options.out);
  } catch (const workers::Interrupted& interrupted) {
    print_message(options.no_cache ? "stopped" : "stopped; the same command goes on from here");
    // A shell stops its script only if the program ends by the signal itself.
    std::signal(interrupted.signal, SIG_DFL);
    std::raise(interrupted.signal);
    return not_saved;
  }
}

}  // namespace kafbench::cli
