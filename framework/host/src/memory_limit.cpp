#include "memory_limit.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <host/child.hpp>
#include <os/machine.hpp>

namespace kafbench::host {

std::string out_of_memory(std::optional<std::size_t> bytes) {
  if (!bytes) return "it ran out of memory";
  return fmt::format("it ran out of memory, at a limit of {} MiB (--memory)", *bytes >> 20U);
}

std::size_t default_memory_limit(std::size_t workers) {
  const std::size_t whole = os::usable_memory() / 5 * 4;
  return std::max(whole / workers, std::min(whole, std::size_t{4} << 30U));
}

}  // namespace kafbench::host
