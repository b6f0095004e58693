#include "memory_limit.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <host/allowance.hpp>
#include <host/child.hpp>

namespace kafbench::host {
namespace {

std::size_t page_bytes() { return sysconf(_SC_PAGESIZE); }

}  // namespace

void limit_own_memory(std::optional<std::size_t> bytes) {
  std::ofstream("/proc/self/oom_score_adj") << 1000;
  if (!bytes) return;
  std::ifstream sizes("/proc/self/statm");
  std::size_t data_pages = 0;
  for (int field = 0; field < 6; ++field) sizes >> data_pages;
  // Unlike a limit on addresses, this one passes over what a runtime merely reserves.
  rlimit limit{};
  getrlimit(RLIMIT_DATA, &limit);
  limit.rlim_cur = std::min<rlim_t>(limit.rlim_cur, data_pages * page_bytes() + *bytes);
  setrlimit(RLIMIT_DATA, &limit);
}

std::size_t default_memory_limit(std::size_t workers) {
  const std::size_t whole = usable_memory() / 5 * 4;
  return std::max(whole / workers, std::min(whole, std::size_t{4} << 30U));
}

}  // namespace kafbench::host
