// Tests that a plugin keeps the promises of plugin.h.
#pragma once

#include <chrono>
#include <host/plugin.hpp>

namespace kafbench::conformance {

/// A plugin on one kind of sample that it takes itself.
struct Subject {
  const host::Plugin& plugin;
  host::Form form;

  /// Such as "complex data with 2 outputs".
  [[nodiscard]] std::string describe_data() const;
};

/// Real data with one output, and then whatever else it offers. The host's own wrapper, which runs
/// any plugin on the rest, needs no promise beyond the first.
std::vector<Subject> subjects_of(const host::Plugin& plugin);

struct Finding {
  enum class Verdict { passed, failed, not_offered };

  Verdict verdict = Verdict::passed;
  std::string detail;
};

struct Check {
  const char* name;
  const char* promise;
  /// Throws, with what it saw, if the plugin breaks the promise.
  Finding (*run)(const Subject& subject);
};

/// Those for all data, and then any that this kind, or an extension, needs as well.
std::vector<Check> checks_for(const Subject& subject);

/// Runs it in a process of its own, so that a crash or a hang is a finding too.
Finding run_check(const Check& check, const Subject& subject,
                  std::chrono::seconds limit = std::chrono::seconds(120));

}  // namespace kafbench::conformance
