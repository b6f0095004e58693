#pragma once

#include <cmath>
#include <kafbench/sdk/archive.hpp>
#include <kafbench/sdk/parameter.hpp>
#include <kafbench/sdk/settings.hpp>
#include <optional>
#include <string>

namespace kafbench {

/// The root mean square of the targets so far.
///
/// Some papers give a threshold or a step in the target's own unit, and then no one default suits
/// both volts and megawatts. Unless a suite sets such a parameter, it is a multiple of this size.
class TargetSize {
 public:
  /// The default of such a parameter, for which 0 may be a value like any other.
  static constexpr double unset = -1;

  static Parameter parameter(const char* name, const char* help) {
    return real(name, unset, help).at_least(unset);
  }

  /// Empty if it is to follow the size.
  static std::optional<double> given(const Settings& settings, const char* name) {
    const double value = settings.real(name);
    if (value >= 0) return value;
    if (value != unset)
      throw Refusal(std::string(name) + " must be at least 0, or -1 to follow the targets' size");
    return std::nullopt;
  }

  /// For a step in such a unit. No one range of it suits all data, so a search moves this instead.
  static Parameter relative(const char* name, double default_value, const char* help) {
    return real(name, default_value, help).above(0).log_search(0.003, 1);
  }

  /// Takes in a target, and returns the size with it.
  double after(double target) {
    count_ += 1;
    mean_square_ += (target * target - mean_square_) / count_;
    return std::sqrt(mean_square_);
  }

  void state(Archive& archive) { archive(count_, mean_square_); }

 private:
  double count_ = 0;
  double mean_square_ = 0;
};

}  // namespace kafbench
