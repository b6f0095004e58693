#include "supervisor.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <base/descriptor.hpp>
#include <csignal>
#include <cstring>
#include <os/files.hpp>
#include <os/processes.hpp>

namespace kafbench::host {
namespace {

void keep_only_pipes(int requests, int replies) {
  const int high_requests = fcntl(requests, F_DUPFD, 5);
  const int high_replies = fcntl(replies, F_DUPFD, 5);
  dup2(open("/dev/null", O_RDWR), STDIN_FILENO);
  dup2(STDIN_FILENO, STDOUT_FILENO);
  dup2(high_requests, 3);
  dup2(high_replies, 4);
  os::close_from(5);
}

[[noreturn]] void become(const Command& command, int printed, const OpenWatch& watch) {
  setpgid(0, 0);
  os::signal_when_orphaned(SIGKILL);
  dup2(printed, STDOUT_FILENO);
  dup2(printed, STDERR_FILENO);
  watch.submit(command.words[0]);
  os::close_from(5);
  const rlimit no_core{};
  setrlimit(RLIMIT_CORE, &no_core);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  for (const auto& [name, value] : command.variables) setenv(name.c_str(), value.c_str(), 0);
  std::vector<char*> words;
  for (const std::string& word : command.words) words.push_back(const_cast<char*>(word.c_str()));
  words.push_back(nullptr);
  execv(words[0], words.data());
  base::write_all(STDERR_FILENO, strerror(errno));
  _exit(127);
}

// Leaves the program itself a zombie, so that its group's number cannot pass to another process.
bool has_ended(int program) {
  while (true) {
    siginfo_t end{};
    if (waitid(P_ALL, 0, &end, WEXITED | WNOHANG | WNOWAIT) != 0 || end.si_pid == program)
      return true;
    if (end.si_pid == 0) return false;
    waitpid(end.si_pid, nullptr, 0);
  }
}

// Each SIGTERM and SIGCHLD becomes a byte in this pipe, so that one poll() waits for everything.
std::array<int, 2> signal_pipe{-1, -1};

void send_signals_to_pipe() {
  struct sigaction action {};
  action.sa_flags = SA_RESTART;
  action.sa_handler = [](int signal) {
    const int before = errno;
    const char byte = static_cast<char>(signal);
    base::write_all(signal_pipe[1], {&byte, 1});
    errno = before;
  };
  fcntl(signal_pipe[1], F_SETFL, O_NONBLOCK);
  sigset_t wanted;
  sigemptyset(&wanted);
  for (const int signal : {SIGTERM, SIGCHLD}) {
    sigaction(signal, &action, nullptr);
    sigaddset(&wanted, signal);
  }
  sigprocmask(SIG_UNBLOCK, &wanted, nullptr);
}

void run_supervised(const Command& command, Relay& relay, Supervision& shared) {
  OpenWatch watch(shared.opened, command.driver);
  std::array<int, 2> printed{};
  const int program = os::open_pipe(printed) && os::open_pipe(signal_pipe) ? fork() : -1;
  if (program == 0) become(command, printed[1], watch);
  if (program < 0) return relay.take(strerror(errno), shared.last_words);
  shared.process = program;
  close(printed[1]);
  fcntl(printed[0], F_SETFL, O_NONBLOCK);
  const auto pass_on = [&] {
    std::array<char, 1 << 16> chunk;
    const ssize_t count = read(printed[0], chunk.data(), chunk.size());
    if (count > 0) relay.take({chunk.data(), static_cast<std::size_t>(count)}, shared.last_words);
    return count;
  };

  std::array watched{pollfd{signal_pipe[0], POLLIN}, pollfd{printed[0], POLLIN},
                     pollfd{watch.start(), POLLIN}};
  send_signals_to_pipe();
  for (bool is_over = false; !is_over;) {
    if (poll(watched.data(), watched.size(), -1) < 0) continue;
    if (watched[1].revents != 0 && pass_on() == 0) watched[1].fd = -1;
    if ((watched[2].revents & POLLIN) != 0) watch.serve();
    if ((watched[2].revents & POLLHUP) != 0) watched[2].fd = -1;
    char signal = 0;
    if (watched[0].revents != 0 && read(signal_pipe[0], &signal, 1) > 0)
      is_over = signal == SIGTERM || has_ended(program);
  }
  kill(-program, SIGKILL);
  kill(program, SIGKILL);
  int status = 0;
  waitpid(program, &status, 0);
  shared.status = status;
  os::kill_descendants();
  while (pass_on() > 0) {
  }
  relay.finish();
}

}  // namespace

void supervise(const Command& command, int requests, int replies, int parent, Relay relay,
               Supervision& shared) {
  sigset_t all;
  sigfillset(&all);
  sigprocmask(SIG_SETMASK, &all, nullptr);
  setpgid(0, 0);  // Ctrl-C is for kafbench
  os::signal_when_orphaned(SIGTERM);
  os::adopt_orphans();
  keep_only_pipes(requests, replies);
  try {
    if (getppid() == parent) run_supervised(command, relay, shared);
  } catch (...) {  // it must not return into the parent's code
    shared.status = SIGKILL;
  }
  shared.has_ended = true;
  _exit(0);
}

}  // namespace kafbench::host
