#pragma once

#include <filesystem>
#include <optional>

namespace kafbench::os {

/// The tightest limits on the control groups that hold this process, and on those above them.
struct GroupLimits {
  std::optional<double> bytes;
  std::optional<double> cores;  ///< a quota of processor time, which need not be whole
};

/// Reads both versions of cgroups, from `root`/proc/self/cgroup and `root`/sys/fs/cgroup.
GroupLimits read_group_limits(const std::filesystem::path& root = "/");

}  // namespace kafbench::os
