#include "stopwatch.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <cstring>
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

Stopwatch::Stopwatch() : statistics_(open("/proc/self/schedstat", O_RDONLY | O_CLOEXEC)) {
  static const Duration cost = reading_cost();
  reading_ = cost;
}

Stopwatch::~Stopwatch() { close(statistics_); }

// The file has the nanoseconds spent running, then those spent waiting.
Stopwatch::Duration Stopwatch::take_wait() {
  std::array<char, 80> text{};
  if (pread(statistics_, text.data(), text.size() - 1, 0) <= 0) return {};
  const char* second = std::strchr(text.data(), ' ');
  const Duration waited(second == nullptr ? 0 : std::strtod(second, nullptr));
  return waited - std::exchange(waited_, waited);
}

}  // namespace kafbench::host
