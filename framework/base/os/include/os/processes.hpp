// The means by which a process that runs other people's code is kept within bounds.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>

namespace kafbench::os {

/// Has `signal` sent to this process when its parent ends, however that happens. The caller must
/// then check that the parent has not ended already.
///
/// The twin watches from a thread, so it does not outlast exec().
void signal_when_orphaned(int signal);

/// Returns a function that sets an alarm so many seconds from now, or with 0 clears it. The alarm
/// kills this process with SIGKILL, the one signal that a plugin cannot block. Throws
/// std::system_error.
std::function<void(double seconds)> make_fatal_alarm();

/// From now on, exit() in this process calls `last_act` and ends there, with the status that it was
/// given. In a fork, that spares the objects which are really the parent's.
///
/// The twin cannot learn the status, so after `last_act` it lets exit() take its course.
void cut_exit_short(void (*last_act)());

/// Lets a process allocate so many bytes more, and offers it as the first to be killed if the
/// machine runs out all the same.
///
/// The twin can limit only the process that calls it, and offers none.
void limit_memory(int process, std::optional<std::size_t> bytes);

/// Makes this process the parent of each descendant that loses its own, so that kill_descendants()
/// finds even those that have left their group.
///
/// The twins of these two do nothing, so only what stays in a process group can be ended.
void adopt_orphans();
void kill_descendants();

}  // namespace kafbench::os
