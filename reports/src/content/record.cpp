// What is needed to repeat a run, and whom to credit.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <base/names.hpp>
#include <base/shell.hpp>
#include <set>

#include "subject.hpp"

namespace kafbench::reports {
namespace {

void add_fetch(const results::Dataset& dataset, std::vector<std::string>& commands) {
  if (dataset.origin.kind() != results::Origin::Kind::catalogue) return;
  const std::string fetch = "kafbench data fetch " + base::shell_word(dataset.origin.text("name"));
  if (std::ranges::count(commands, fetch) == 0) commands.push_back(fetch);
}

Recipe make_recipe(const results::Results& results, std::size_t index) {
  const results::Execution& execution = results.executions[index];
  Recipe recipe{.suite_name = execution.suite_name, .suite_text = execution.suite_text};
  if (const auto& bundle = execution.bundle; bundle && bundle->is_published) {
    for (const results::Bundle::File& file : bundle->files) recipe.code.push_back(file.place);
    recipe.data = bundle->data;
  }
  std::set<std::string> sets;
  std::set<std::string> labels;
  for (const results::Dataset& dataset : results.datasets) {
    for (const results::Entry& entry : dataset.entries) {
      if (entry.execution != index) continue;
      labels.insert(entry.series());
      for (const results::Run& run : entry.runs) sets.insert(run.outcome.instruction_set);
      add_fetch(dataset, recipe.commands);
    }
  }
  sets.erase("");
  const std::string file =
      (execution.suite_name.starts_with('-') ? "./" : "") + execution.suite_name;
  recipe.commands.push_back(
      fmt::format("kafbench run {} {}{}", base::shell_word(file),
                  execution.machine.is_slurm() ? "--backend slurm"
                                               : fmt::format("--jobs {}", execution.machine.jobs),
                  sets.size() == 1 ? " --instruction-set " + base::shell_word(*sets.begin()) : ""));
  if (!execution.measure.empty())
    recipe.commands.back() += " --measure " + base::shell_word(execution.measure);
  for (const std::string& name : execution.added)
    recipe.commands.back() += " --with=" + base::shell_word(name);
  recipe.circumstances =
      fmt::format("kafbench {} ran this suite on {}, with seed {}, on {} ({}).{}",
                  execution.kafbench_version, execution.created.substr(0, 10), execution.seed,
                  execution.machine.processor, execution.machine.system,
                  sets.empty() ? "" : fmt::format(" Vector code: {}.", fmt::join(sets, ", ")));
  if (execution.is_abridged)
    recipe.circumstances +=
        " Its results were abridged for a site: the scores are exact, the curves rounded, and some "
        "charts left out.";
  if (results.executions.size() > 1) {
    recipe.heading = fmt::format("Suite {}", index + 1);
    recipe.circumstances +=
        labels.empty() ? " An earlier suite has all its results."
                       : fmt::format(" It gave the results of {}.", fmt::join(labels, ", "));
  }
  return recipe;
}

// Empty unless that is the id of one.
std::string describe_call(const results::Results& results, std::size_t execution,
                          const std::string& id) {
  std::string text;
  std::set<std::string> verdicts;
  for (const results::Dataset& dataset : results.datasets) {
    for (const results::Entry& entry : dataset.entries) {
      if (!entry.call || entry.execution != execution || entry.plugin != id) continue;
      text = base::trim(entry.call->text);
      verdicts.insert(to_string(entry.call->peeking));
    }
  }
  if (text.empty()) return "";
  for (auto at = text.find('\n'); at != std::string::npos; at = text.find('\n'))
    text.replace(at, 1, " | ");
  return fmt::format(" The call: “{}”. In the test for peeking: {}.", text,
                     fmt::join(verdicts, " or "));
}

std::string describe_code(const results::Plugin& plugin, const std::string& call) {
  std::string text = plugin.summary + '.' + call;
  if (!plugin.files.empty()) text += fmt::format(" Its files: {}.", fmt::join(plugin.files, ", "));
  if (!plugin.runtime.empty()) text += fmt::format(" It ran in {}.", plugin.runtime);
  return text;
}

Credit data_credit(const results::Dataset& dataset, std::size_t number) {
  std::vector<std::string> origin;
  for (const auto& [key, value] : dataset.origin.keys) {
    const auto* path = results::Origin::is_path(key) ? std::get_if<std::string>(&value) : nullptr;
    origin.push_back(key + " = " +
                     value_text(path != nullptr ? path->substr(path->rfind('/') + 1) : value));
  }
  return {fmt::format("data-{}", number), dataset.label,
          origin.empty() ? "Simulated, from the equations of the suite."
                         : fmt::format("{}.", fmt::join(origin, ", ")),
          dataset.credit, dataset.checksum};
}

}  // namespace

void add_record(const results::Results& results, Document& document) {
  for (std::size_t i = 0; i < results.executions.size(); ++i) {
    document.recipes.push_back(make_recipe(results, i));
    for (const auto& [id, plugin] : results.executions[i].plugins) {
      if (std::ranges::count(document.algorithms, plugin.checksum, &Credit::checksum) > 0) continue;
      const bool is_rebuilt = std::ranges::count(document.algorithms, id, &Credit::key) > 0;
      document.algorithms.push_back(
          {is_rebuilt ? fmt::format("{}-{}", id, i + 1) : id,
           fmt::format("{}{}{}", id, plugin.version.empty() ? "" : ", version " + plugin.version,
                       is_rebuilt ? fmt::format(", in suite {}", i + 1) : ""),
           describe_code(plugin, describe_call(results, i, id)), plugin.citation, plugin.checksum});
    }
  }
  for (const results::Dataset& dataset : results.datasets)
    document.data.push_back(data_credit(dataset, document.data.size() + 1));
}

}  // namespace kafbench::reports
