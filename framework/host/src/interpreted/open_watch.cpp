#include "open_watch.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

#include <algorithm>
#include <base/folders.hpp>
#include <climits>
#include <cstring>

namespace kafbench::host {
namespace {

namespace fs = std::filesystem;

#ifdef SYS_open
constexpr int plain_open = SYS_open;
#else
constexpr int plain_open = SYS_openat;  // newer processors have only this
#endif
constexpr std::array watched_calls{plain_open, SYS_openat,  SYS_openat2,
                                   SYS_execve, SYS_connect, SYS_io_uring_setup};

// Returns the descriptor on which the calls show, or -1.
int install_filter() {
  std::vector<sock_filter> steps{BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr))};
  for (const int call : watched_calls) {
    steps.push_back(BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, static_cast<std::uint32_t>(call), 0, 1));
    steps.push_back(BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_USER_NOTIF));
  }
  steps.push_back(BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW));
  sock_fprog program{static_cast<unsigned short>(steps.size()), steps.data()};
  // An older kernel could show a call, but not let it go ahead. It knows no TSYNC_ESRCH either.
  constexpr unsigned flags = SECCOMP_FILTER_FLAG_NEW_LISTENER | SECCOMP_FILTER_FLAG_TSYNC_ESRCH |
                             SECCOMP_FILTER_FLAG_SPEC_ALLOW;
  if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0) return -1;
  return static_cast<int>(syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, flags, &program));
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

fs::path link_target(const std::string& link) {
  std::error_code ignored;
  return fs::read_symlink(link, ignored);
}

}  // namespace

void OpenLog::add(char mark, std::string_view text) {
  const std::size_t size = size_;
  if (size + text.size() + 2 > text_.size()) return is_full_.store(true);
  text_.at(size) = mark;
  std::ranges::copy(text, text_.begin() + size + 1);
  size_ = size + text.size() + 2;
}

std::vector<std::string_view> OpenLog::entries(char mark) const {
  std::vector<std::string_view> found;
  for (std::size_t at = 0, size = size_; at < size;) {
    const std::string_view entry = &text_.at(at);
    if (entry[0] == mark) found.push_back(entry.substr(1));
    at += entry.size() + 1;
  }
  return found;
}

std::vector<fs::path> OpenLog::read_files() const {
  const std::vector<std::string_view> paths = entries('/');
  return {paths.begin(), paths.end()};
}

std::string OpenLog::blind_spot() const {
  if (is_full_) return "it opens too many files to follow";
  const std::vector<std::string_view> reasons = entries('!');
  return reasons.empty() ? "" : std::string(reasons[0]);
}

struct OpenWatch::Call : seccomp_notif {
  // From the caller's memory. It is shorter if that ends sooner.
  [[nodiscard]] std::string read(std::uint64_t address, std::size_t size) const {
    std::string bytes(size, 0);
    const std::size_t in_page = std::min<std::size_t>(size, 4096 - address % 4096);
    const iovec own{bytes.data(), size};
    auto* start = reinterpret_cast<char*>(address);  // NOLINT(performance-no-int-to-ptr)
    const std::array theirs{iovec{start, in_page}, iovec{start + in_page, size - in_page}};
    const ssize_t count = process_vm_readv(static_cast<int>(pid), &own, 1, theirs.data(), 2, 0);
    bytes.resize(std::max<ssize_t>(count, 0));
    return bytes;
  }
};

OpenWatch::OpenWatch(OpenLog& log, fs::path driver) : log_(log), driver_(std::move(driver)) {
  socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, channel_.data());
}

void OpenWatch::submit(const std::string& program) const {
  // A watched program cannot gain privileges, which a snap's launcher must.
  const bool may_watch =
      base::environment_variable("KAFBENCH_NO_WATCH").empty() && !program.starts_with("/snap/");
  const int listener = may_watch ? install_filter() : -1;
  if (listener < 0) return;
  Parcel parcel;
  cmsghdr* control = CMSG_FIRSTHDR(&parcel.header);
  control->cmsg_len = CMSG_LEN(sizeof listener);
  control->cmsg_level = SOL_SOCKET;
  control->cmsg_type = SCM_RIGHTS;
  std::memcpy(CMSG_DATA(control), &listener, sizeof listener);
  sendmsg(channel_[1], &parcel.header, 0);
}

int OpenWatch::start() {
  close(channel_[1]);
  Parcel parcel;
  if (recvmsg(channel_[0], &parcel.header, 0) > 0 && CMSG_FIRSTHDR(&parcel.header) != nullptr)
    std::memcpy(&listener_, CMSG_DATA(CMSG_FIRSTHDR(&parcel.header)), sizeof listener_);
  close(channel_[0]);
  if (listener_ < 0) log_.add_blind_spot("kafbench cannot watch here which files it opens");
  return listener_;
}

void OpenWatch::serve() {
  Call call{};
  if (ioctl(listener_, SECCOMP_IOCTL_NOTIF_RECV, &call) != 0) return;
  see(call);
  seccomp_notif_resp answer{.id = call.id, .flags = SECCOMP_USER_NOTIF_FLAG_CONTINUE};
  ioctl(listener_, SECCOMP_IOCTL_NOTIF_SEND, &answer);
}

void OpenWatch::see(const Call& call) {
  const auto& arguments = call.data.args;
  if (call.data.nr == SYS_openat) {
    see_file(call, static_cast<int>(arguments[0]), arguments[1], arguments[2]);
  } else if (call.data.nr == SYS_openat2) {
    std::uint64_t flags = 0;
    call.read(arguments[2], sizeof flags).copy(reinterpret_cast<char*>(&flags), sizeof flags);
    see_file(call, static_cast<int>(arguments[0]), arguments[1], flags);
  } else if (call.data.nr == SYS_execve || call.data.nr == plain_open) {
    see_file(call, AT_FDCWD, arguments[0], call.data.nr == SYS_execve ? O_RDONLY : arguments[1]);
  } else if (call.data.nr == SYS_connect) {
    see_connection(call);
  } else if (seen_.insert("io_uring").second) {
    log_.add_blind_spot("it uses io_uring, which can open files unseen");
  }
}

// The C library asks a local service for the names of users.
void OpenWatch::see_connection(const Call& call) {
  const std::string address =
      call.read(call.data.args[1], std::min<std::size_t>(call.data.args[2], 128));
  const bool is_for_names = address.find("/nscd/") != std::string::npos ||
                            address.find("/systemd/") != std::string::npos ||
                            address.find("/sss/") != std::string::npos;
  if (!installed_.empty() && !is_for_names && seen_.insert("connect").second)
    log_.add_blind_spot("it connects to a server");
}

void OpenWatch::see_file(const Call& call, int folder, std::uint64_t address, std::uint64_t flags) {
  const std::string bytes = call.read(address, PATH_MAX);
  if (bytes.empty() && errno != EFAULT && seen_.insert("unread").second)
    log_.add_blind_spot("kafbench may not read the names of the files that it opens");
  fs::path path = bytes.substr(0, bytes.find('\0'));
  if (installed_.empty() && path == "/dev/fd/3") begin(static_cast<int>(call.pid));
  if (installed_.empty() || path.empty() || (flags & O_DIRECTORY) != 0) return;
  if (path.is_relative())
    path = link_target(folder == AT_FDCWD ? fmt::format("/proc/{}/cwd", call.pid)
                                          : fmt::format("/proc/{}/fd/{}", call.pid, folder)) /
           path;
  std::error_code ignored;
  if (is_installed(path.lexically_normal())) return;
  // A link may be turned to another file, so only the folders are resolved.
  path = weakly_canonical(path.parent_path(), ignored) / path.filename();
  if (is_installed(path)) return;

  const fs::file_status status = fs::status(path, ignored);
  const bool is_made = (flags & O_TRUNC) != 0 || ((flags & O_CREAT) != 0 && !exists(status));
  const bool is_only_written = (flags & O_ACCMODE) == O_WRONLY && !is_made;
  if (is_only_written || is_directory(status) || !seen_.insert(path).second || is_made) return;
  if (exists(status) && !is_regular_file(status))
    return log_.add_blind_spot(fmt::format("it reads {}, which is no regular file", path.string()));
  // A library is looked for in many places.
  if (exists(status) || path.filename().string().find(".so") == std::string::npos)
    log_.add_file(path.string());
}

void OpenWatch::begin(int process) {
  installed_ = {"/proc/", "/sys/", "/run/systemd/", "/var/cache/", "/var/lib/sss/", driver_ / ""};
  const fs::path own =
      link_target(fmt::format("/proc/{}/exe", process)).parent_path().parent_path();
  for (const fs::path& prefix : {fs::path("/"), fs::path("/usr"), own}) {
    for (const char* name : {"bin", "sbin", "etc", "lib", "lib64", "libexec", "share", "ssl"})
      installed_.push_back(prefix / name / "");
  }
}

bool OpenWatch::is_installed(const std::string& path) const {
  const auto has = [&](const char* part) { return path.find(part) != std::string::npos; };
  return has("/site-packages/") || has("/dist-packages/") || has("/__pycache__/") ||
         has("/matplotlib/fontlist-") ||
         (path.starts_with("/dev/") && !path.starts_with("/dev/shm/")) ||
         std::ranges::any_of(installed_,
                             [&](const std::string& one) { return path.starts_with(one); });
}

}  // namespace kafbench::host
