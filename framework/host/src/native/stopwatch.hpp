#pragma once

#include <algorithm>
#include <chrono>

namespace kafbench::host {

/// Adds up the wall-clock time inside some calls, less what reading the clock takes, and less the
/// time in which other processes had the core.
class Stopwatch {
 public:
  using Duration = std::chrono::duration<double, std::nano>;

  Stopwatch();

  template <class Call>
  void time(const Call& call) {
    auto start = Clock::now();
    if (start - stopped_ > long_stretch) {
      take_wait();  // it fell outside the calls
      start = Clock::now();
    }
    call();
    stopped_ = Clock::now();
    const Duration elapsed = stopped_ - start;
    total_ += elapsed - reading_;
    if (elapsed > long_stretch) total_ -= std::min(take_wait(), elapsed);
  }

  [[nodiscard]] double nanoseconds() const { return std::max(total_.count(), 0.0); }

 private:
  using Clock = std::chrono::steady_clock;

  // Asking the kernel takes microseconds, so it is done only where a wait could hide.
  static constexpr std::chrono::microseconds long_stretch{300};

  /// How long this process has stood ready without a core since the last call. 0 if the system does
  /// not say.
  Duration take_wait();

  Duration waited_{0};
  Duration reading_;
  Clock::time_point stopped_;
  Duration total_{0};
};

}  // namespace kafbench::host
