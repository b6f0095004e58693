#include <fcntl.h>
#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <fstream>
#include <os/machine.hpp>
#include <utility>

#include "control_groups.hpp"

namespace kafbench::os {
namespace {

// The lines are such as "model name\t: AMD EPYC 9B45".
std::string processor_fact(std::string_view key) {
  std::ifstream processors("/proc/cpuinfo");
  for (std::string line; std::getline(processors, line);) {
    const std::size_t start = line.find_first_not_of(" :", line.find(':'));
    if (line.starts_with(key) && start != std::string::npos)
      return line.substr(start, line.find_last_not_of(' ') + 1 - start);
  }
  return "";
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

std::size_t usable_cores() {
  cpu_set_t set;
  const double cores = sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : 1;
  return static_cast<std::size_t>(
      std::clamp(std::ceil(read_group_limits().cores.value_or(cores)), 1.0, cores));
}

std::size_t usable_memory() {
  const auto bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  return static_cast<std::size_t>(std::min(read_group_limits().bytes.value_or(bytes), bytes));
}

std::string processor_model() {
  if (std::string name = processor_fact("model name"); !name.empty()) return name;
  // An ARM processor has only numbers, for its maker and its design.
  const std::string part = processor_fact("CPU part");
  return part.empty()
             ? ""
             : fmt::format("ARM part {} by maker {}", part, processor_fact("CPU implementer"));
}

// The file has the nanoseconds spent running, then those spent waiting.
std::chrono::duration<double, std::nano> time_spent_waiting() {
  std::array<char, 80> text{};
  if (pread(statistics_file(), text.data(), text.size() - 1, 0) <= 0) return {};
  const char* second = std::strchr(text.data(), ' ');
  return std::chrono::duration<double, std::nano>(second == nullptr ? 0
                                                                    : std::strtod(second, nullptr));
}

}  // namespace kafbench::os
