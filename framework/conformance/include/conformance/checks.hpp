// Tests that a plugin keeps the promises of plugin.h.
#pragma once

#include <chrono>
#include <host/plugin.hpp>

namespace kafbench::conformance {

struct Finding {
  enum class Verdict { passed, failed, not_offered };

  Verdict verdict = Verdict::passed;
  std::string detail;
};

struct Check {
  const char* name;
  const char* promise;
  /// Throws, with what it saw, if the plugin breaks the promise.
  Finding (*run)(const host::Plugin& plugin);
};

const std::vector<Check>& checks();

/// Runs it in a process of its own, so that a crash or a hang is a finding too.
Finding run_check(const Check& check, const host::Plugin& plugin,
                  std::chrono::seconds limit = std::chrono::seconds(120));

}  // namespace kafbench::conformance
