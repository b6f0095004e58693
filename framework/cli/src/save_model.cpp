#include "save_model.hpp"

#include <fmt/format.h>

#include <base/folders.hpp>
#include <base/shell.hpp>
#include <deploy/model_file.hpp>
#include <results/breakdown.hpp>
#include <results/summary.hpp>
#include <run/winner.hpp>

#include "stored.hpp"
#include "terminal.hpp"

namespace kafbench::cli {

namespace {

// The best first. Among errors as large as a wild value's, the order is mere chance.
std::vector<const results::Entry*> candidates(const results::Dataset& dataset) {
  const results::Placings placings = results::place(dataset);
  std::vector<const results::Entry*> entries;
  for (const results::Placing& row : placings.rows) {
    if (row.score) entries.push_back(row.entry);
  }
  const std::optional<results::Decisive> decisive = results::find_decisive(dataset, placings);
  if (!dataset.view.skips_outliers || !decisive || decisive->entry != entries[0] ||
      decisive->winner == entries[0])
    return entries;
  print_line(fmt::format("{} is saved, since it is the best without the {} the ranking.",
                         decisive->winner->label,
                         decisive->samples.size() == 1 ? "row that decides" : "rows that decide"));
  std::erase(entries, decisive->winner);
  entries.insert(entries.begin(), decisive->winner);
  return entries;
}

}  // namespace

WinnerFile::WinnerFile(const suite::Suite& suite, const RunOptions& options)
    : suite_(suite), options_(options) {
  if (const std::string obstacle = kafbench::run::obstacle_to_deploying(suite); !obstacle.empty())
    throw std::invalid_argument("--save-model cannot save a model of this suite: " + obstacle);
  base::make_folder(options.save_model.parent_path());
  lock_.emplace(options.save_model);
  file_.emplace(options.save_model);
}

std::string WinnerFile::command() const {
  const std::string model = base::shell_word(options_.save_model.string());
  std::string text = fmt::format("{0} stream --load {1} --save {1}", program_word(), model);
  const auto add = [&](const char* option, const std::string& value) {
    if (!value.empty()) text += fmt::format(" {} {}", option, base::shell_word(value));
  };
  for (const auto& folder : options_.plugins.directories) add("--plugin-dir", folder);
  add("--python", options_.plugins.interpreters.python);
  add("--instruction-set", options_.instruction_set);
  return text;
}

ExitStatus WinnerFile::save(const results::Results& results,
                            const std::vector<trial::Trial>& trials) {
  const results::Dataset& dataset = results.datasets[0];
  for (const results::Entry* entry : candidates(dataset)) {
    const trial::Trial& trial = trials[entry - dataset.entries.data()];
    if (!file_) continue;
    if (!trial.plugin->offers().state) {
      print_message(trial.plugin->why_unsaved() + "; the next best is saved in its place");
      continue;
    }
    std::string wrapping;
    std::string task;
    try {
      const deploy::Deployment deployment =
          kafbench::run::deploy_trial(suite_.datasets[0], trial, entry->runs[0].scale.value_or(1));
      file_->write(deploy::to_model_file(deployment));
      file_->commit();
      wrapping = deployment.describe_wrapping();
      task = deploy::describe_task(deployment);
    } catch (const std::runtime_error& error) {
      print_message(fmt::format("{} was not saved: {}", entry->label, error.what()));
      return not_saved;
    }
    const bool is_frozen = trial.split.is_holdout();
    print_line(fmt::format(
        "Model: {} is {}, trained on {}.{} To go on with {}:", options_.save_model.string(),
        entry->label, is_frozen ? "the training rows" : "the whole file",
        wrapping.empty() ? "" : " It runs " + wrapping + '.',
        suite_.datasets[0].test_set ? "a new record" : "the rows that follow"));
    print_line(fmt::format("  {} < new-rows.csv", command()));
    if (is_frozen || dataset.task != results::Task())
      print_wrapped(task + (is_frozen ? " With --learn it learns again." : ""), 0);
    if (const std::string caution = kafbench::run::deployment_caution(suite_.datasets[0], trial);
        !caution.empty())
      print_message(caution);
    return done;
  }
  print_message("no algorithm has both a score and a model that can be saved");
  return not_saved;
}

}  // namespace kafbench::cli
