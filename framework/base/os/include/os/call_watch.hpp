// Sees each call by which a program, or any that it starts, opens a file or a connection.
//
// A seccomp filter has the kernel show such a call to the program's parent, before it goes ahead
// unchanged. That takes Linux 5.7, and some containers forbid it. The twin can never watch.
#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <string>
#include <variant>
#include <vector>

namespace kafbench::os {

struct FileOpening {
  int process;
  std::filesystem::path path;  ///< absolute, but otherwise as it was asked for
  std::uint64_t flags;         ///< those of open()
};

struct Connection {
  std::string address;  ///< the bytes of a sockaddr
};

/// A call that may open a file which cannot be named.
struct BlindCall {
  std::string reason;  ///< such as "it uses io_uring, which can open files unseen"
};

using WatchedCall = std::variant<FileOpening, Connection, BlindCall>;

/// Make it before the fork.
class CallWatch {
 public:
  CallWatch();

  /// In the fork, just before it starts the program. That can then gain no privileges.
  void submit() const;
  /// In the parent. Returns what to poll, or -1 if the fork has not submitted, or could not.
  int start();
  /// Shows one call to `see`, and then lets it go ahead. Call it when the descriptor is ready.
  void serve(const std::function<void(const WatchedCall&)>& see) const;

 private:
  std::array<int, 2> channel_{-1, -1};
  int listener_ = -1;
};

/// The folders, each ending in a slash, where the system keeps its own state, or that of the
/// program which a watched process runs.
std::vector<std::string> system_folders(int process);

}  // namespace kafbench::os
