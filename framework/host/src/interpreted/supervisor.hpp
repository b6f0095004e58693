// An interpreter runs under a supervisor, a fork that runs none of the user's code. So however the
// interpreter or kafbench ends, something is left to end whatever the user's code has started.
#pragma once

#include <vector>

#include "open_watch.hpp"
#include "relay.hpp"

namespace kafbench::host {

struct Command {
  std::vector<std::string> words;  ///< the first is a path
  /// Each is set unless the user has set it.
  std::vector<std::pair<std::string, std::string>> variables;
  std::filesystem::path driver;  ///< its folder
};

/// In shared memory, so that the run and its workers can read it.
struct Supervision {
  std::atomic<int> process = 0;
  std::atomic<bool> has_ended = false;
  std::atomic<int> status = 0;  ///< as from waitpid()
  LastWords last_words{};
  OpenLog opened;
};

/// Turns a new fork of `parent` into the supervisor. The program finds `requests` as descriptor 3
/// and `replies` as 4. When it ends, or on SIGTERM, all its descendants are killed, and only then
/// does `replies` close.
[[noreturn]] void supervise(const Command& command, int requests, int replies, int parent,
                            Relay relay, Supervision& shared);

}  // namespace kafbench::host
