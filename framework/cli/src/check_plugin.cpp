#include <fmt/format.h>

#include <array>
#include <base/shell.hpp>
#include <conformance/checks.hpp>
#include <host/starter.hpp>

#include <settings/assignments.hpp>
#include "plugins.hpp"
#include "terminal.hpp"

namespace kafbench::cli {

namespace {

std::shared_ptr<const host::Plugin> open_library(const std::filesystem::path& library) {
  if (!std::filesystem::is_regular_file(library)) {
    throw std::invalid_argument(
        library.string() +
        " is not a file; give the path of a plugin's .so, as kafbench describe shows it");
  }
  if (const std::string fault = host::fault_in_loading({library}); !fault.empty())
    throw host::LoadError(library.string() + ": as it was loaded, " + fault);
  return host::open_plugin({.name = library});
}

std::shared_ptr<const host::Plugin> open_checked(const std::string& name,
                                                 const std::vector<std::string>& assignments,
                                                 const PluginOptions& options) try {
  if (host::language_of(name) == host::Language::native) {
    if (assignments.empty()) return open_library(name);
    throw std::invalid_argument(
        "--set is for Python and MATLAB; a library is checked with its defaults");
  }
  auto plugin = open_named(name, options, settings::mentions_in(assignments, "--set"), true);
  const std::string refusal =
      rehearse(*plugin, settings::read_assignments(assignments, *plugin, "--set"), 3);
  if (!refusal.empty()) throw host::LoadError(refusal);
  return plugin;
} catch (const host::NeedsCall& refusal) {
  std::string command =
      fmt::format("kafbench check-plugin {} --call {}", base::shell_word(refusal.starter().code),
                  base::shell_word(refusal.starter().call));
  for (const auto& [parameter, value] : refusal.starter().params)
    command += " --set " + base::shell_word(fmt::format("{}={}", parameter, value));
  throw host::LoadError(fmt::format("{}\nTo check that call:\n  {}", refusal.what(), command));
}

}  // namespace

ExitStatus check_plugin(const CheckOptions& options) {
  using Verdict = conformance::Finding::Verdict;
  if (!options.call.empty() || options.name.ends_with(".toml")) return check_calls(options);
  const auto opened = open_checked(options.name, options.assignments, options.plugins);
  const host::Plugin& plugin = *opened;
  print_line(plugin.id() + (plugin.version().empty() ? "" : " version " + plugin.version()));
  const std::vector<conformance::Subject> subjects = conformance::subjects_of(plugin);
  std::size_t checks = 0;
  std::size_t failures = 0;
  for (const conformance::Subject& subject : subjects) {
    if (subjects.size() > 1) print_line("On " + subject.describe_data());
    for (const conformance::Check& check : conformance::checks_for(subject)) {
      const auto [verdict, detail] = conformance::run_check(check, subject);
      constexpr std::array words{"ok", "FAILED", "skipped"};
      print_line(fmt::format("  {:7}  {:12}  {}", words.at(static_cast<std::size_t>(verdict)),
                             check.name, check.promise));
      print_wrapped(detail, 25);
      ++checks;
      if (verdict == Verdict::failed) ++failures;
    }
  }
  print_line(failures == 0 ? "No check failed."
                           : fmt::format("{} of {} checks failed.", failures, checks));
  return failures == 0 ? done : trial_failed;
}

}  // namespace kafbench::cli
