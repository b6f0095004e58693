#pragma once

#include <algorithm>
#include <chrono>

namespace kafbench::run {

/// Adds up the wall-clock time inside some calls, less what reading the clock takes.
class Stopwatch {
 public:
  template <class Call>
  void time(const Call& call) {
    const auto start = Clock::now();
    call();
    total_ += Clock::now() - start - reading_;
  }

  [[nodiscard]] double nanoseconds() const { return std::max(total_.count(), 0.0); }

 private:
  using Clock = std::chrono::steady_clock;
  using Duration = std::chrono::duration<double, std::nano>;

  // One reading is too short for the clock itself to time, so it takes the best of a few batches.
  static Duration reading_cost() {
    static const Duration cost = [] {
      constexpr int batch = 32;
      Duration least = Duration::max();
      for (int attempt = 0; attempt < 8; ++attempt) {
        const auto start = Clock::now();
        auto end = start;
        for (int i = 0; i < batch; ++i) end = Clock::now();
        least = std::min<Duration>(least, end - start);
      }
      return least / batch;
    }();
    return cost;
  }

  Duration reading_ = reading_cost();
  Duration total_{0};
};

}  // namespace kafbench::run
