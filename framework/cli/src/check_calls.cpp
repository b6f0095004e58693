// check-plugin for a call: the audit that a run would make, on its suite's data or on made-up data.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <datasets/files.hpp>
#include <os/machine.hpp>
#include <regex>
#include <run/audit.hpp>
#include <settings/assignments.hpp>

#include "cli_embedded.hpp"
#include "plugins.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

using settings::toml_string;

std::string call_section(const CheckOptions& options) {
  std::vector<std::string> folders;
  for (const std::string& folder : options.path) folders.push_back(toml_string(folder));
  std::vector<std::string> params;
  for (const host::Mention& mention : settings::mentions_in(options.assignments, "--set"))
    params.push_back(fmt::format("{} = {}", toml_string(mention.name), mention.values[0].toml()));
  return fmt::format("\n[[algorithm]]\n{} = {}\ncall = {}\npath = [{}]\nparams = {{ {} }}\n",
                     to_string(language_of_code(options.name)), toml_string(options.name),
                     toml_string(options.call), fmt::join(folders, ", "), fmt::join(params, ", "));
}

// What the calls in this text name decides whether there is a test set, and true weights.
std::string made_up_setting(const std::string& calls) {
  const auto names = [&](const char* pattern) {
    return std::regex_search(calls, std::regex(pattern));
  };
  const bool has_weights = names(R"(\bw_true\b)");
  return fmt::format(
      "{}{}\n[protocol]\n{}\n", embedded::check_system(),
      has_weights ? "weights = [1, 0.5, -0.3, 0.1, 0, 0, 0, 0]\n" : embedded::check_series(),
      names(R"(\b([Xxdy]_test|test_mse)\b)") ? "kind = \"holdout\"\ntrain = 384" : "skip = 128");
}

suite::Suite load_calls(const CheckOptions& options, const host::Registry& plugins) {
  if (!options.call.empty())
    return suite::load_drafted(made_up_setting(options.call) + call_section(options), "check.toml",
                               {}, plugins);
  if (!options.assignments.empty())
    throw std::invalid_argument("--set does not go with a TOML file, which has its own params");
  const std::string text = datasets::decode_text(datasets::read_bytes(options.name), options.name);
  if (settings::Node::parse(text, options.name).find("dataset") != nullptr)
    return suite::load(options.name, plugins, data_directory(options.data_directory));
  return suite::load_drafted(made_up_setting(text), "check.toml", {}, plugins, nullptr,
                             {options.name});
}

void print_audit(const kafbench::run::Audit& audit) {
  constexpr std::array verdicts{"ok", "FAILED", "untested"};
  std::vector<std::string> names;
  for (const host::Output name : audit.sets) names.emplace_back(base::to_string(name));
  const auto print = [](const char* verdict, const char* name, const std::string& promise) {
    print_line(fmt::format("  {:8}  {:8}  {}", verdict, name, promise));
  };
  print(audit.is_stable ? "ok" : "FAILED", "answers",
        !audit.is_stable
            ? "It runs to its end, and does not diverge."
            : fmt::format("It sets {}, at the right length.", fmt::join(names, " and ")));
  print(verdicts.at(static_cast<std::size_t>(audit.peeking)), "peeking",
        "No prediction moves with its own target, or with a later one.");
  const bool has_no_predictions =
      audit.peeking == results::Peeking::untested && audit.reason.empty();
  print_wrapped(has_no_predictions ? "e2, test_mse and msd hold no prediction that could be tested"
                                   : audit.reason,
                22);
  if (audit.clips_errors)
    print_wrapped("Note: it seems to clip e, so large errors would be scored as too small.", 22);
  if (audit.uses_later_inputs)
    print_wrapped(
        "Note: its predictions depend on later inputs, which an online filter would not have.", 22);
}

}  // namespace

ExitStatus check_calls(const CheckOptions& options) {
  const host::Registry plugins = load_plugins_to_run({.plugins = options.plugins});
  const suite::Suite suite = load_calls(options, plugins);
  const kafbench::run::Audits audits =
      kafbench::run::audit_calls(suite, {.jobs = os::usable_cores()});
  std::size_t checked = 0;
  std::size_t failures = 0;
  for (std::size_t d = 0; d < audits.size(); ++d) {
    for (std::size_t i = 0; i < audits[d].size(); ++i) {
      const std::optional<kafbench::run::Audit>& audit = audits[d][i];
      if (!audit) continue;
      print_line(
          fmt::format("{} on {}", suite.datasets[d].algorithms[i].label, suite.datasets[d].label));
      print_audit(*audit);
      checked += 2;
      if (!audit->is_stable || audit->peeking == results::Peeking::failed) ++failures;
    }
  }
  if (checked == 0)
    throw std::invalid_argument(
        options.name + " has no [[algorithm]] with a call; name a class or a library itself");
  print_line(failures == 0 ? "No check failed."
                           : fmt::format("{} of {} checks failed.", failures, checked));
  print_wrapped(
      "The test for peeking tries some rows, with these parameters. It cannot see a peek at a very "
      "few others, answers that the code reads from a file, or what it computes for itself as e2, "
      "test_mse or msd.",
      0);
  return failures == 0 ? done : trial_failed;
}

}  // namespace kafbench::cli
