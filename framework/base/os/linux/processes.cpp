#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <os/processes.hpp>

namespace kafbench::os {
namespace {

void kill_children() {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator("/proc", ignored)) {
    const int process = std::atoi(entry.path().filename().c_str());
    std::string line;
    if (process > 0) std::getline(std::ifstream(entry.path() / "stat"), line, '\0');
    // "number (name) state parent …", where the name may hold anything.
    const std::size_t state = line.rfind(") ");
    if (state != std::string::npos && std::atoi(line.c_str() + state + 3) == getpid())
      kill(process, SIGKILL);
  }
}

}  // namespace

void signal_when_orphaned(int signal) { prctl(PR_SET_PDEATHSIG, signal); }

std::function<void(double)> make_fatal_alarm() {
  sigevent event{};
  event.sigev_notify = SIGEV_SIGNAL;
  event.sigev_signo = SIGKILL;
  timer_t timer{};
  if (timer_create(CLOCK_MONOTONIC, &event, &timer) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot make a timer");
  return [timer](double seconds) {
    const auto whole = static_cast<time_t>(seconds);
    const itimerspec setting{
        .it_value = {whole, static_cast<long>(1e9 * (seconds - static_cast<double>(whole)))}};
    timer_settime(timer, 0, &setting, nullptr);
  };
}

void cut_exit_short(void (*last_act)()) {
  on_exit(
      [](int status, void* act) {
        reinterpret_cast<void (*)()>(act)();
        _exit(status);
      },
      reinterpret_cast<void*>(last_act));
}

void limit_memory(int process, std::optional<std::size_t> bytes) {
  std::ofstream(fmt::format("/proc/{}/oom_score_adj", process)) << 1000;
  if (!bytes) return;
  std::ifstream sizes(fmt::format("/proc/{}/statm", process));
  std::size_t data_pages = 0;
  for (int field = 0; field < 6; ++field) sizes >> data_pages;
  // Unlike a limit on addresses, this one passes over what a runtime merely reserves.
  rlimit limit{};
  prlimit(process, RLIMIT_DATA, nullptr, &limit);
  limit.rlim_cur = std::min<rlim_t>(limit.rlim_cur, data_pages * sysconf(_SC_PAGESIZE) + *bytes);
  prlimit(process, RLIMIT_DATA, &limit, nullptr);
}

void adopt_orphans() { prctl(PR_SET_CHILD_SUBREAPER, 1); }

// Each that dies may leave more.
void kill_descendants() {
  for (int ended = 0; (ended = waitpid(-1, nullptr, WNOHANG)) >= 0;) {
    if (ended > 0) continue;
    kill_children();
    usleep(1000);
  }
}

}  // namespace kafbench::os
