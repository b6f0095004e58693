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

// A baseline has a model for each of thousands of series, so they share one descriptor. A fork must
// open its own.
int statistics_file() {
  thread_local struct Opened {
    pid_t owner = 0;
    int file = -1;

    ~Opened() { close(file); }
  } opened;
  if (const pid_t self = getpid(); std::exchange(opened.owner, self) != self)
    opened.file = open("/proc/self/schedstat", O_RDONLY | O_CLOEXEC);
  return opened.file;
}

}  // namespace

Stopwatch::Stopwatch() {
  static const Duration cost = reading_cost();
  reading_ = cost;
}

// The file has the nanoseconds spent running, then those spent waiting.
Stopwatch::Duration Stopwatch::take_wait() {
  std::array<char, 80> text{};
  if (pread(statistics_file(), text.data(), text.size() - 1, 0) <= 0) return {};
  const char* second = std::strchr(text.data(), ' ');
  const Duration waited(second == nullptr ? 0 : std::strtod(second, nullptr));
  return waited - std::exchange(waited_, waited);
}

}  // namespace kafbench::host
