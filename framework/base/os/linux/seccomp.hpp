// The kernel's interface for showing calls to another process, from Linux 5.7; see
// seccomp_unotify(2). A build for old systems has the headers of Linux 4.18, which lack it, and yet
// it should watch where the kernel is newer. So this states the numbers, which never change.
#pragma once

#include <linux/seccomp.h>
#include <sys/ioctl.h>

#include <cstdint>

namespace kafbench::os::seccomp {

struct Notice {
  std::uint64_t id;
  std::uint32_t process;
  std::uint32_t flags;
  seccomp_data call;
};

struct Answer {
  std::uint64_t id;
  std::int64_t value = 0;
  std::int32_t error = 0;
  std::uint32_t flags = 1;  ///< lets the call go ahead
};

constexpr unsigned long receive_notice = _IOWR('!', 0, Notice);
constexpr unsigned long send_answer = _IOWR('!', 1, Answer);

/// What a filter returns for a call that is to be shown.
constexpr std::uint32_t notify = 0x7fc00000;

/// SECCOMP_FILTER_FLAG_SPEC_ALLOW, NEW_LISTENER and TSYNC_ESRCH. The last is there to be refused by
/// an older kernel, which could show a call, but not let it go ahead.
constexpr unsigned filter_flags = 1U << 2U | 1U << 3U | 1U << 4U;

/// Calls from after 4.18 have one number on x86-64 and on ARM.
constexpr int io_uring_setup = 425;
constexpr int openat2 = 437;

}  // namespace kafbench::os::seccomp
