#include <unistd.h>

#include <algorithm>
#include <os/machine.hpp>
#include <thread>

namespace kafbench::os {

std::size_t usable_cores() { return std::max(std::thread::hardware_concurrency(), 1U); }

// POSIX leaves this one out, but macOS and the BSDs have it.
std::size_t usable_memory() { return sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE); }

std::string processor_model() { return ""; }

std::chrono::duration<double, std::nano> time_spent_waiting() { return {}; }

}  // namespace kafbench::os
