#include <fmt/format.h>

#include <array>
#include <conformance/checks.hpp>

#include "commands.hpp"
#include "terminal.hpp"

namespace kafbench::cli {

ExitStatus check_plugin(const std::filesystem::path& library) {
  using Verdict = conformance::Finding::Verdict;
  if (!std::filesystem::is_regular_file(library)) {
    throw std::invalid_argument(
        library.string() +
        " is not a file; give the path of a plugin's .so, as kafbench describe shows it");
  }
  if (const std::string fault = host::fault_in_loading({library}); !fault.empty())
    throw host::LoadError(library.string() + ": as it was loaded, " + fault);
  const auto opened = host::open_plugin({.name = library});
  const host::Plugin& plugin = *opened;
  print_line(fmt::format("{} version {}", plugin.id(), plugin.version()));
  std::size_t failures = 0;
  for (const conformance::Check& check : conformance::checks()) {
    const auto [verdict, detail] = conformance::run_check(check, plugin);
    constexpr std::array words{"ok", "FAILED", "skipped"};
    print_line(fmt::format("  {:7}  {:12}  {}", words.at(static_cast<std::size_t>(verdict)),
                           check.name, check.promise));
    print_wrapped(detail, 25);
    if (verdict == Verdict::failed) ++failures;
  }
  print_line(failures == 0
                 ? "No check failed."
                 : fmt::format("{} of {} checks failed.", failures, conformance::checks().size()));
  return failures == 0 ? done : trial_failed;
}

}  // namespace kafbench::cli
