#include "execute.hpp"

#include <sched.h>

#include <reports/formats.hpp>
#include <results/atomic_file.hpp>
#include <results/json.hpp>
#include <results/summary.hpp>
#include <run/run_suite.hpp>

#include "standings.hpp"
#include "stored.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

namespace fs = std::filesystem;

// The cores that this process may use, which on a cluster are fewer than the machine has.
std::size_t available_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

// All are opened before the first trial, so that a folder that cannot be written costs no time.
class Outputs {
 public:
  Outputs(const fs::path& folder, bool with_predictions)
      : folder_(made_folder(folder)),
        json_(folder / "results.json"),
        summary_(folder / "summary.csv"),
        report_(folder / "report.html") {
    if (with_predictions)
      predictions_.emplace(folder / "predictions.csv").write(results::predictions_header);
  }

  void connect(kafbench::run::Options& options) {
    if (!predictions_) return;
    options.on_predictions = [&file = *predictions_](const auto&... trial) {
      results::append_predictions(file, trial...);
    };
  }

  void save(const results::Results& results) {
    json_.write(results::to_json(results));
    summary_.write(results::summary_csv(results));
    report_.write(reports::render_html(results));
    std::vector files{&json_, &summary_, &report_};
    if (predictions_) files.push_back(&*predictions_);
    for (results::AtomicFile* file : files) file->sync();
    for (results::AtomicFile* file : files) file->commit();
    if (!predictions_ && fs::remove(folder_ / "predictions.csv")) {
      print_message("removed predictions.csv, which belonged to the run that this one replaces");
    }
  }

 private:
  fs::path folder_;
  results::AtomicFile json_;
  results::AtomicFile summary_;
  results::AtomicFile report_;
  std::optional<results::AtomicFile> predictions_;
};

void pin_instruction_set(const suite::Suite& suite, const std::string& name) {
  for (const suite::Dataset& dataset : suite.datasets) {
    for (const suite::Algorithm& algorithm : dataset.algorithms)
      algorithm.plugin->pin_instruction_set(name);
  }
}

results::Results run_with_progress(const suite::Suite& suite, std::size_t jobs, Outputs& outputs) {
  ProgressBar progress("trials");
  kafbench::run::Options options{.jobs = jobs == 0 ? available_cores() : jobs,
                                 .on_progress = [&](std::size_t finished, std::size_t total) {
                                   progress.update(finished, total);
                                 }};
  outputs.connect(options);
  return kafbench::run::run_suite(suite, options);
}

}  // namespace

ExitStatus execute(const suite::Suite& suite, const RunOptions& options, const fs::path& name) {
  if (!options.instruction_set.empty()) pin_instruction_set(suite, options.instruction_set);
  const fs::path folder = options.out.empty() ? "out" / name : options.out;
  Outputs outputs(folder, options.save_predictions);

  try {
    const results::Results results = run_with_progress(suite, options.jobs, outputs);
    try {
      outputs.save(results);
    } catch (const std::system_error&) {
      print_standings(results);
      throw;
    }
    print_problems(results);
    print_standings(results);
    print_line("Report: " + (folder / "report.html").string());
    return results::all_ok(results) ? done : trial_failed;
  } catch (const std::system_error& error) {
    print_message(error.what());
    return not_saved;
  }
}

}  // namespace kafbench::cli
