#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <memory>
#include <os/processes.hpp>
#include <thread>

namespace kafbench::os {
namespace {

// Sends this process a signal once `is_due`. The thread that waits for that takes no lock and no
// signal, so the rest of the process may fork as if it were alone.
void signal_when(std::function<bool()> is_due, int signal) {
  sigset_t all;
  sigset_t usual;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &usual);
  std::thread([is_due = std::move(is_due), signal] {
    while (!is_due()) std::this_thread::sleep_for(std::chrono::milliseconds(20));
    kill(getpid(), signal);
  }).detach();
  pthread_sigmask(SIG_SETMASK, &usual, nullptr);
}

bool has_room_under(rlimit limit) {
  if (setrlimit(RLIMIT_DATA, &limit) != 0) return false;
  void* page = mmap(nullptr, 1, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return page != MAP_FAILED && munmap(page, 1) == 0;  // NOLINT(performance-no-int-to-ptr)
}

// POSIX does not tell how much of its limit a process has used. That is the lowest limit under
// which it gets another page, and bisection finds it to within a mebibyte. The limit stays changed.
rlim_t data_in_use(const rlimit& limit) {
  rlim_t too_low = 0;
  rlim_t enough = std::min(limit.rlim_cur, rlim_t{1} << 46U);
  while (enough - too_low > 1U << 20U) {
    const rlim_t middle = too_low + (enough - too_low) / 2;
    (has_room_under({middle, limit.rlim_max}) ? enough : too_low) = middle;
  }
  return enough;
}

}  // namespace

void signal_when_orphaned(int signal) {
  signal_when([parent = getppid()] { return getppid() != parent; }, signal);
}

std::function<void(double)> make_fatal_alarm() {
  using Clock = std::chrono::steady_clock;
  using Time = std::chrono::time_point<Clock, std::chrono::duration<double>>;
  const auto due = std::make_shared<std::atomic<Time>>(Time::max());
  signal_when([due] { return Clock::now() >= due->load(); }, SIGKILL);
  return [due](double seconds) {
    *due = seconds > 0 ? Time(Clock::now()) + Time::duration(seconds) : Time::max();
  };
}

void cut_exit_short(void (*last_act)()) { std::atexit(last_act); }

void limit_memory(int process, std::optional<std::size_t> bytes) {
  rlimit limit{};
  if (!bytes || process != getpid() || getrlimit(RLIMIT_DATA, &limit) != 0) return;
  limit.rlim_cur = std::min<rlim_t>(limit.rlim_cur, data_in_use(limit) + *bytes);
  setrlimit(RLIMIT_DATA, &limit);
}

void adopt_orphans() {}
void kill_descendants() {}

}  // namespace kafbench::os
