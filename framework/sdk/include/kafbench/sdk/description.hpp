#pragma once

#include <kafbench/sdk/parameter.hpp>

namespace kafbench {

/// What the multiplications in one step depend on.
struct StepSize {
  double dimension;  ///< L
  double atoms;      ///< r
  double updated;    ///< s, at most r
};

/// A model of the multiplications in one learning step.
struct Complexity {
  const char* formula = nullptr;  ///< in L, r and s
  double (*count)(StepSize size) = nullptr;
};

/// What the host learns about a plugin before it runs it. See kafbench_plugin in plugin.h.
struct Description {
  const char* id;
  const char* summary;
  const char* citation = nullptr;
  const char* version = "1";      ///< raise it when the plugin's results change
  std::size_t state_version = 1;  ///< raise it when state() changes; see Archive::version()
  std::vector<Parameter> parameters;
  Complexity complexity;
  bool accepts_missing = false;  ///< whether inputs may be NaN
  bool ignores_inputs = false;   ///< whether it is a baseline that uses past targets alone
  bool repeats_targets = false;  ///< whether that baseline answers with one of them
};

}  // namespace kafbench
