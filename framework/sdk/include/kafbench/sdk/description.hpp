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

/// The kernels that a KernelFilter's rule is right for.
enum class KernelChoice {
  any,
  unit_peak,  ///< one Gaussian or Laplace kernel, since it counts on κ(u, u) = 1
  none        ///< it has a kernel of its own, or needs Gaussians
};

class EstimationTask;

/// A way for a plugin to choose its own parameters from samples. See estimation.hpp.
struct ParameterEstimator {
  const char* method = nullptr;    ///< such as "marginal likelihood"
  std::vector<const char*> usual;  ///< the parameters that estimate = true stands for
  std::vector<const char*> on_request;
  double (*estimate)(EstimationTask& task) = nullptr;  ///< returns the objective that it reached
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
  KernelChoice kernels = KernelChoice::any;
  const char* family = nullptr;    ///< the heading under which `kafbench list` shows it
  const char* use_when = nullptr;  ///< one sentence, for someone who is choosing
  ParameterEstimator estimator;
  /// For a template on complex data, in real multiplications: a complex product has four. Without
  /// it, every product in `complexity` is taken to be complex.
  Complexity complex_complexity;
  bool needs_lags = false;   ///< see KAFBENCH_NEEDS_LAGS
  bool needs_turns = false;  ///< see KAFBENCH_NEEDS_TURNS
};

}  // namespace kafbench
