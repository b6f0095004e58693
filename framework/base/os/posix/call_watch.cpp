// POSIX has no way to see another process's calls. start() says so, and the rest is never needed.
#include <os/call_watch.hpp>

namespace kafbench::os {

CallWatch::CallWatch() = default;
void CallWatch::submit() const {}
int CallWatch::start() { return listener_; }  // NOLINT(*-make-member-function-const)
void CallWatch::serve(const std::function<void(const WatchedCall&)>& /*see*/) const {}

std::vector<std::string> system_folders(int /*process*/) { return {}; }

}  // namespace kafbench::os
