#pragma once

#include <cmath>
#include <kafbench/sdk/archive.hpp>
#include <kafbench/sdk/parameter.hpp>
#include <kafbench/sdk/settings.hpp>

namespace kafbench {

/// The median of the latest few numbers.
class RunningMedian {
 public:
  explicit RunningMedian(std::size_t length);

  /// Takes in a number, which is not NaN, and returns the median with it.
  double after(double number);

  void state(Archive& archive);

 private:
  std::size_t length_;
  Vector recent_;  // in a ring
  Vector sorted_;  // the same
  std::size_t seen_ = 0;
};

/// The median size of the latest errors, which impulses hardly move.
class TypicalError {
 public:
  /// Takes in an error, and returns the size with it.
  double after(double error) {
    return sizes_.after(std::isnan(error) ? HUGE_VAL : std::abs(error));
  }
  void state(Archive& archive) { archive(sizes_); }

 private:
  RunningMedian sizes_{31};
};

/// The width σₑ of a correntropy filter.
///
/// One impulse in the target can undo all that a least-squares filter has learned. A correntropy
/// filter weighs each error by exp(−e² / 2σₑ²), so that errors far beyond σₑ count for nothing.
/// Unless the suite sets it, σₑ is three times the deviation of the ordinary errors. That is taken
/// from the median size of the last 101, which impulses hardly move. But a run of large errors is
/// news, such as a change in the system, and must be learned. So the median of the last 15 is taken
/// where it is the greater.
class ErrorWidth {
 public:
  static Parameter parameter();

  explicit ErrorWidth(const Settings& settings) : width_(settings.real("error_width")) {}

  /// Takes in an error, and returns e / σₑ. That is 0 for an error of 0, and may be infinite.
  double ratio(double error);

  void state(Archive& archive) { archive(lasting_, latest_); }

 private:
  double width_;
  RunningMedian lasting_{101};
  RunningMedian latest_{15};
};

}  // namespace kafbench
