#include "memory_limit.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <fmt/format.h>
#include <algorithm>
#include <fstream>
#include <host/allowance.hpp>
#include <host/child.hpp>

namespace kafbench::host {
namespace {

std::size_t page_bytes() { return sysconf(_SC_PAGESIZE); }

}  // namespace

void limit_memory(int process, std::optional<std::size_t> bytes) {
  std::ofstream(fmt::format("/proc/{}/oom_score_adj", process)) << 1000;
  if (!bytes) return;
  std::ifstream sizes(fmt::format("/proc/{}/statm", process));
  std::size_t data_pages = 0;
  for (int field = 0; field < 6; ++field) sizes >> data_pages;
  // Unlike a limit on addresses, this one passes over what a runtime merely reserves.
  rlimit limit{};
  prlimit(process, RLIMIT_DATA, nullptr, &limit);
  limit.rlim_cur = std::min<rlim_t>(limit.rlim_cur, data_pages * page_bytes() + *bytes);
  prlimit(process, RLIMIT_DATA, &limit, nullptr);
}

std::string out_of_memory(std::optional<std::size_t> bytes) {
  if (!bytes) return "it ran out of memory";
  return fmt::format("it ran out of memory, at a limit of {} MiB (--memory)", *bytes >> 20U);
}

std::size_t default_memory_limit(std::size_t workers) {
  const std::size_t whole = usable_memory() / 5 * 4;
  return std::max(whole / workers, std::min(whole, std::size_t{4} << 30U));
}

}  // namespace kafbench::host
