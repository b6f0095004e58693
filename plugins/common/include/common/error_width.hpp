#pragma once

#include <kafbench/sdk/archive.hpp>
#include <kafbench/sdk/parameter.hpp>
#include <kafbench/sdk/settings.hpp>

namespace kafbench {

/// The width σₑ of a correntropy filter.
///
/// One impulse in the target can undo all that a least-squares filter has learned. A correntropy
/// filter weighs each error by exp(−e² / 2σₑ²), so that errors far beyond σₑ count for nothing.
/// Unless the suite sets it, σₑ is three times the deviation of the ordinary errors. That is taken
/// from the median size of the last 101, which impulses hardly move, and which catches up within 50
/// samples of a real change.
class ErrorWidth {
 public:
  static Parameter parameter();

  explicit ErrorWidth(const Settings& settings);

  /// Takes in an error, and returns e / σₑ. That is 0 for an error of 0, and may be infinite.
  double ratio(double error);

  void state(Archive& archive);

 private:
  double running_width(double error);

  double width_;
  Vector recent_;  // sizes, in a ring
  Vector sorted_;  // the same
  std::size_t seen_ = 0;
};

}  // namespace kafbench
