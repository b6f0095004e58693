#include "control_groups.hpp"

#include <fstream>
#include <sstream>

namespace kafbench::os {
namespace {

namespace fs = std::filesystem;

// A group without a limit has "max", -1, or no such file.
std::optional<double> limit_in(std::istream&& file) {
  double number = 0;
  return file >> number && number > 0 ? std::optional(number) : std::nullopt;
}

void tighten(std::optional<double>& limit, std::optional<double> other) {
  if (other && (!limit || *other < *limit)) limit = other;
}

void read_group(const fs::path& group, GroupLimits& limits) {
  tighten(limits.bytes, limit_in(std::ifstream(group / "memory.max")));
  tighten(limits.bytes, limit_in(std::ifstream(group / "memory.limit_in_bytes")));
  if (double quota = 0, period = 0;
      std::ifstream(group / "cpu.max") >> quota >> period && period > 0)
    tighten(limits.cores, quota / period);
  const auto quota = limit_in(std::ifstream(group / "cpu.cfs_quota_us"));
  const auto period = limit_in(std::ifstream(group / "cpu.cfs_period_us"));
  if (quota && period) tighten(limits.cores, *quota / *period);
}

// A container often has its own group mounted at the top, while /proc gives the path that the host
// knows it by. So the top counts even if nothing below it is there.
void read_groups(fs::path folder, const fs::path& path, GroupLimits& limits) {
  read_group(folder, limits);
  for (const fs::path& name : path.relative_path()) {
    if (name == "..") return;
    read_group(folder /= name, limits);
  }
}

}  // namespace

GroupLimits read_group_limits(const fs::path& root) {
  const fs::path top = root / "sys/fs/cgroup";
  GroupLimits limits;
  std::ifstream groups(root / "proc/self/cgroup");
  // A line is "NUMBER:CONTROLLERS:PATH". Version 2 has one hierarchy, with no controllers named.
  for (std::string number, controllers, path; std::getline(groups, number, ':') &&
                                              std::getline(groups, controllers, ':') &&
                                              std::getline(groups, path);) {
    read_groups(top / controllers, path, limits);
    std::istringstream each(controllers);
    for (std::string one; std::getline(each, one, ',');) read_groups(top / one, path, limits);
  }
  return limits;
}

}  // namespace kafbench::os
