#include "stopwatch.hpp"

#include <os/machine.hpp>
#include <utility>

namespace kafbench::host {
namespace {

// One reading is too short for the clock itself to time, so this takes the best of a few batches.
Stopwatch::Duration reading_cost() {
  constexpr int batch = 32;
  auto least = Stopwatch::Duration::max();
  for (int attempt = 0; attempt < 8; ++attempt) {
    const auto start = std::chrono::steady_clock::now();
    auto end = start;
    for (int i = 0; i < batch; ++i) end = std::chrono::steady_clock::now();
    least = std::min<Stopwatch::Duration>(least, end - start);
  }
  return least / batch;
}

}  // namespace

Stopwatch::Stopwatch() {
  static const Duration cost = reading_cost();
  reading_ = cost;
}

Stopwatch::Duration Stopwatch::take_wait() {
  const Duration waited = os::time_spent_waiting();
  return waited - std::exchange(waited_, waited);
}

}  // namespace kafbench::host
