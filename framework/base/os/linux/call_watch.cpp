#include <fcntl.h>
#include <fmt/format.h>
#include <linux/filter.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <cstring>
#include <optional>
#include <os/call_watch.hpp>

#include "seccomp.hpp"

namespace kafbench::os {
namespace {

#ifdef SYS_open
constexpr int plain_open = SYS_open;
#else
constexpr int plain_open = SYS_openat;  // newer processors have only this
#endif
constexpr std::array watched_calls{plain_open, SYS_openat,  seccomp::openat2,
                                   SYS_execve, SYS_connect, seccomp::io_uring_setup};

// Returns the descriptor on which the calls show, or -1.
int install_filter() {
  std::vector<sock_filter> steps{BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr))};
  for (const int call : watched_calls) {
    steps.push_back(BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, static_cast<std::uint32_t>(call), 0, 1));
    steps.push_back(BPF_STMT(BPF_RET | BPF_K, seccomp::notify));
  }
  steps.push_back(BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW));
  sock_fprog program{static_cast<unsigned short>(steps.size()), steps.data()};
  if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0) return -1;
  return static_cast<int>(
      syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, seccomp::filter_flags, &program));
}

// A message of one byte, with room for a descriptor.
struct Parcel {
  char byte = 0;
  iovec data{&byte, 1};
  alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(int))> control{};
  msghdr header{.msg_iov = &data,
                .msg_iovlen = 1,
                .msg_control = control.data(),
                .msg_controllen = control.size()};
};

std::filesystem::path link_target(const std::string& link) {
  std::error_code ignored;
  return std::filesystem::read_symlink(link, ignored);
}

// It is shorter if the memory ends sooner.
std::string read_memory(int process, std::uint64_t address, std::size_t size) {
  std::string bytes(size, 0);
  const std::size_t in_page = std::min<std::size_t>(size, 4096 - address % 4096);
  const iovec own{bytes.data(), size};
  auto* start = reinterpret_cast<char*>(address);  // NOLINT(performance-no-int-to-ptr)
  const std::array theirs{iovec{start, in_page}, iovec{start + in_page, size - in_page}};
  const ssize_t count = process_vm_readv(process, &own, 1, theirs.data(), 2, 0);
  bytes.resize(std::max<ssize_t>(count, 0));
  return bytes;
}

// Empty if the call names no file.
std::optional<WatchedCall> opening(int process, int folder, std::uint64_t address,
                                   std::uint64_t flags) {
  const std::string bytes = read_memory(process, address, PATH_MAX);
  if (bytes.empty() && errno != EFAULT)
    return BlindCall{"kafbench may not read the names of the files that it opens"};
  std::filesystem::path path = bytes.substr(0, bytes.find('\0'));
  if (path.empty()) return std::nullopt;
  if (path.is_relative())
    path = link_target(folder == AT_FDCWD ? fmt::format("/proc/{}/cwd", process)
                                          : fmt::format("/proc/{}/fd/{}", process, folder)) /
           path;
  return FileOpening{process, path, flags};
}

std::optional<WatchedCall> decoded(int process, const seccomp_data& call) {
  const auto& arguments = call.args;
  if (call.nr == SYS_openat)
    return opening(process, static_cast<int>(arguments[0]), arguments[1], arguments[2]);
  if (call.nr == seccomp::openat2) {
    std::uint64_t flags = 0;
    read_memory(process, arguments[2], sizeof flags)
        .copy(reinterpret_cast<char*>(&flags), sizeof flags);
    return opening(process, static_cast<int>(arguments[0]), arguments[1], flags);
  }
  if (call.nr == SYS_execve || call.nr == plain_open)
    return opening(process, AT_FDCWD, arguments[0],
                   call.nr == SYS_execve ? O_RDONLY : arguments[1]);
  if (call.nr == SYS_connect)
    return Connection{read_memory(process, arguments[1], std::min<std::size_t>(arguments[2], 128))};
  return BlindCall{"it uses io_uring, which can open files unseen"};
}

}  // namespace

CallWatch::CallWatch() { socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, channel_.data()); }

void CallWatch::submit() const {
  const int listener = install_filter();
  if (listener < 0) return;
  Parcel parcel;
  cmsghdr* control = CMSG_FIRSTHDR(&parcel.header);
  control->cmsg_len = CMSG_LEN(sizeof listener);
  control->cmsg_level = SOL_SOCKET;
  control->cmsg_type = SCM_RIGHTS;
  std::memcpy(CMSG_DATA(control), &listener, sizeof listener);
  sendmsg(channel_[1], &parcel.header, 0);
}

int CallWatch::start() {
  close(channel_[1]);
  Parcel parcel;
  if (recvmsg(channel_[0], &parcel.header, 0) > 0 && CMSG_FIRSTHDR(&parcel.header) != nullptr)
    std::memcpy(&listener_, CMSG_DATA(CMSG_FIRSTHDR(&parcel.header)), sizeof listener_);
  close(channel_[0]);
  return listener_;
}

void CallWatch::serve(const std::function<void(const WatchedCall&)>& see) const {
  seccomp::Notice notice{};
  if (ioctl(listener_, seccomp::receive_notice, &notice) != 0) return;
  if (const auto call = decoded(static_cast<int>(notice.process), notice.call)) see(*call);
  seccomp::Answer answer{.id = notice.id};
  while (ioctl(listener_, seccomp::send_answer, &answer) != 0 && errno == EINTR) {
  }
}

std::vector<std::string> system_folders(int process) {
  using Path = std::filesystem::path;
  std::vector<std::string> folders{"/proc/", "/sys/", "/run/systemd/", "/var/cache/",
                                   "/var/lib/sss/"};
  const Path own = link_target(fmt::format("/proc/{}/exe", process)).parent_path().parent_path();
  for (const Path& prefix : {Path("/"), Path("/usr"), own}) {
    for (const char* name : {"bin", "sbin", "etc", "lib", "lib64", "libexec", "share", "ssl"})
      folders.push_back(prefix / name / "");
  }
  return folders;
}

}  // namespace kafbench::os
