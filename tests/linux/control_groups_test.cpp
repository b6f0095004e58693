#include "linux/control_groups.hpp"

#include "support/checks.hpp"
#include "support/files.hpp"

using namespace kafbench;

namespace {

os::GroupLimits limits_with(const std::string& groups,
                            const std::map<std::string, std::string>& files) {
  const test::Scratch root;
  root.write("proc/self/cgroup", groups);
  for (const auto& [name, content] : files) root.write("sys/fs/cgroup/" + name, content);
  return os::read_group_limits(root.path());
}

}  // namespace

TEST_CASE("under cgroups 2, the tightest limit on the way up counts") {
  const auto limits = limits_with("0::/job/step\n", {{"job/cpu.max", "150000 100000\n"},
                                                     {"job/step/cpu.max", "max 100000\n"},
                                                     {"job/memory.max", "9000\n"},
                                                     {"job/step/memory.max", "7000\n"}});
  CHECK(limits.cores == 1.5);
  CHECK(limits.bytes == 7000);
}

TEST_CASE("under cgroups 1, a container's own group is at the top of each controller") {
  const auto limits = limits_with("5:memory:/docker/abc\n3:cpu,cpuacct:/docker/abc\n0::/\n",
                                  {{"memory/memory.limit_in_bytes", "5000\n"},
                                   {"cpu/cpu.cfs_quota_us", "200000\n"},
                                   {"cpu/cpu.cfs_period_us", "50000\n"}});
  CHECK(limits.cores == 4);
  CHECK(limits.bytes == 5000);
}

TEST_CASE("a group without limits has none") {
  const auto limits = limits_with("3:cpu:/\n0::/\n", {{"memory.max", "max\n"},
                                                      {"cpu/cpu.cfs_quota_us", "-1\n"},
                                                      {"cpu/cpu.cfs_period_us", "100000\n"}});
  CHECK_FALSE(limits.cores);
  CHECK_FALSE(limits.bytes);
}
