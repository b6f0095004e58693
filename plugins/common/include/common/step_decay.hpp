#pragma once

#include <kafbench/sdk/archive.hpp>
#include <kafbench/sdk/parameter.hpp>
#include <kafbench/sdk/settings.hpp>

namespace kafbench {

/// A step size that shrinks as samples arrive.
///
/// A large step learns fast, but leaves the model hanging on its last few samples. On a system that
/// does not change, it pays to start large and end small: sample n, from 0, uses step / (1 + n/τ).
/// Every gradient method has this, so that none wins a comparison by its schedule alone.
class StepDecay {
 public:
  static Parameter parameter() {
    return real("step_decay", 0,
                "Sample n uses step / (1 + n / step_decay). 0 keeps the step constant.")
        .symbol("τ")
        .at_least(0)
        .log_search(20, 1e5);
  }

  explicit StepDecay(const Settings& settings) : tau_(settings.real("step_decay")) {}

  /// What `step` has become by this sample. Call it once for each sample that is learned.
  double next(double step) {
    const auto n = static_cast<double>(samples_++);
    return tau_ == 0 ? step : step / (1 + n / tau_);
  }

  void state(Archive& archive) { archive(samples_); }

  /// For a plugin whose state had no count of samples in version 1, when its step could not decay.
  void state_since_version_2(Archive& archive) {
    if (archive.version() >= 2) state(archive);
  }

 private:
  double tau_;
  std::size_t samples_ = 0;
};

}  // namespace kafbench
