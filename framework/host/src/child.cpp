#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <base/descriptor.hpp>
#include <cmath>
#include <csignal>
#include <cstring>
#include <host/child.hpp>
#include <iostream>
#include <os/files.hpp>
#include <os/processes.hpp>
#include <system_error>

#include "memory_limit.hpp"
#include "shared_memory.hpp"

namespace kafbench::host {

// Shared with the child, and so still there after it has crashed.
struct Child::Status {
  std::atomic<std::size_t> task = SIZE_MAX;
  std::atomic<std::size_t> progress = 0;
  std::atomic<double> deadline = HUGE_VAL;
  std::atomic<bool> lacked_memory = false;
  std::atomic<bool> finished = false;
  std::array<char, 60> printed{};  // ends with a zero
};

namespace {

double seconds_now() {
  return Seconds(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// In a child, for its signal handlers.
Child::Status* own_status = nullptr;
int own_output = -1;

// C code that is refused memory tends to crash or exit at once, while errno still says why.
void note_refused_memory() {
  if (errno == ENOMEM) own_status->lacked_memory = true;
}

void end_if_printed() {
  std::array<char, 60>& printed = own_status->printed;
  if (read(own_output, printed.data(), printed.size() - 1) > 0) _exit(1);
}

// The first bytes raise a signal, so even a loop that only prints is caught.
void take_over_output() {
  std::array<int, 2> ends{};
  check_call(os::open_pipe(ends));
  own_output = ends[0];
  std::signal(SIGIO, [](int /*signal*/) { end_if_printed(); });
  fcntl(own_output, F_SETOWN, getpid());
  fcntl(own_output, F_SETFL, O_NONBLOCK | O_ASYNC);
  fcntl(ends[1], F_SETFL, O_NONBLOCK);
  dup2(ends[1], STDOUT_FILENO);
}

void take_over_endings() {
  os::cut_exit_short(note_refused_memory);
  struct sigaction action {};
  action.sa_flags = static_cast<int>(SA_RESETHAND);
  action.sa_handler = [](int signal) {
    note_refused_memory();
    raise(signal);
  };
  for (const int signal : {SIGSEGV, SIGBUS, SIGABRT, SIGILL}) sigaction(signal, &action, nullptr);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) std::signal(signal, SIG_DFL);
  std::signal(SIGTTOU, SIG_IGN);  // lets it write messages from outside the foreground
}

}  // namespace

std::shared_ptr<std::atomic<std::size_t>> shared_counter() {
  return in_shared_memory<std::atomic<std::size_t>>();
}

Child::Inside::Inside(const Limits& limits, Status& status, int pipe)
    : limits_(limits), status_(status), pipe_(pipe) {
  own_status = &status;
  take_over_endings();
  take_over_output();
  dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
  if (limits.time) set_alarm_ = os::make_fatal_alarm();
  os::limit_memory(getpid(), limits.bytes);
}

std::string Child::Inside::watch(const std::function<bool()>& code) {
  const auto set_timer = [&](double seconds) {
    status_.deadline = seconds > 0 ? seconds_now() + seconds : HUGE_VAL;
    set_alarm_(seconds);
  };
  if (limits_.time) set_timer(limits_.time->count());
  errno = 0;
  bool lacked = false;
  try {
    lacked = !code() && errno == ENOMEM;
  } catch (const std::bad_alloc&) {
    lacked = true;
  }
  if (limits_.time) set_timer(0);
  if (lacked) return out_of_memory(limits_.bytes);

  std::cout.flush();
  std::fflush(stdout);
  end_if_printed();
  return "";
}

void Child::Inside::send(std::string_view message) const {
  const std::size_t size = message.size();
  std::string frame(reinterpret_cast<const char*>(&size), sizeof size);
  frame += message;
  if (!base::write_all(pipe_, frame)) _exit(1);
}

void Child::Inside::set_progress(std::size_t progress) const { status_.progress = progress; }

void Child::Inside::set_task(std::optional<std::size_t> task) const {
  status_.progress = 0;
  status_.task = task.value_or(SIZE_MAX);
}

Child::Child(const std::function<void(Inside&)>& work, const Limits& limits)
    : limits_(limits), status_(in_shared_memory<Status>()) {
  std::array<int, 2> ends{};
  check_call(os::open_pipe(ends, 1 << 20));
  std::fflush(nullptr);
  const pid_t parent = getpid();
  process_ = fork();
  // Its own group keeps Ctrl-C for the parent, and holds whatever the plugin starts. Both sides ask
  // for it, since either may run first.
  if (process_ >= 0) setpgid(process_, process_);
  if (process_ == 0) {
    try {
      // It inherits a pipe for each of its siblings, which should not count against it.
      rlimit files{};
      getrlimit(RLIMIT_NOFILE, &files);
      files.rlim_cur = files.rlim_max;
      setrlimit(RLIMIT_NOFILE, &files);
      os::signal_when_orphaned(SIGKILL);
      if (getppid() != parent) _exit(1);
      close(ends[0]);
      Inside inside(limits, *status_, ends[1]);
      work(inside);
      status_->finished = true;
    } catch (...) {
      note_refused_memory();
    }
    _exit(status_->finished ? 0 : 1);
  }
  close(ends[1]);
  pipe_ = ends[0];
  if (process_ < 0) close(pipe_);
  check_call(process_ > 0);
  fcntl(pipe_, F_SETFL, O_NONBLOCK);
}

Child::~Child() {
  kill(-process_, SIGKILL);
  kill(process_, SIGKILL);
  while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
  }
  close(pipe_);
}

void Child::wait_for_any(const std::vector<Child*>& children) {
  std::vector<pollfd> pipes;
  // Waking for every small message would take a good part of a core from the children. The end of
  // a pipe always wakes.
  for (const Child* child : children)
    pipes.push_back({.fd = child->pipe_, .events = child->is_busy_ ? short{POLLIN} : short{0}});
  poll(pipes.data(), pipes.size(), 25);
}

Child::News Child::receive() {
  // It stays a zombie until the destructor, so that its number cannot pass to another process.
  siginfo_t end{};
  waitid(P_PID, process_, &end, WEXITED | WNOHANG | WNOWAIT);
  News news{.has_ended = end.si_pid != 0};
  if (news.has_ended && !status_->finished) news.fault = describe_end(end.si_code, end.si_status);
  news.timed_out = news.has_ended && seconds_now() >= status_->deadline;

  std::array<char, 1 << 16> chunk;
  for (ssize_t count = 0; (count = read(pipe_, chunk.data(), chunk.size())) > 0;)
    unread_.append(chunk.data(), count);
  is_busy_ = unread_.size() > 1 << 15;
  std::string_view rest = unread_;
  for (std::size_t size = 0; rest.size() >= sizeof size; rest.remove_prefix(sizeof size + size)) {
    std::memcpy(&size, rest.data(), sizeof size);
    if (rest.size() - sizeof size < size) break;
    news.messages.emplace_back(rest.substr(sizeof size, size));
  }
  unread_.erase(0, unread_.size() - rest.size());
  return news;
}

std::size_t Child::progress() const { return status_->progress; }

std::optional<std::size_t> Child::task() const {
  const std::size_t task = status_->task;
  return task == SIZE_MAX ? std::nullopt : std::optional(task);
}

std::string Child::describe_end(int code, int status) const {
  if (const std::string_view text = status_->printed.data(); !text.empty()) {
    return fmt::format(
        "it printed \"{}\" to standard output; a plugin's messages belong on standard error",
        text.substr(0, text.find('\n')));
  }
  if (status_->lacked_memory) return out_of_memory(limits_.bytes);
  if (code == CLD_EXITED) return fmt::format("it exited with status {}", status);
  if (status != SIGKILL)
    return fmt::format("it crashed with signal {} ({})", status, strsignal(status));
  if (seconds_now() >= status_->deadline)
    return fmt::format("it timed out: it had not finished after {:g} s",
                       limits_.time.value_or(Seconds()).count());
  return "it was killed from outside, perhaps because the machine ran out of memory";
}

Isolated run_isolated(const std::function<std::string()>& code, const Limits& limits) {
  Child child(
      [&](Child::Inside& inside) {
        std::string output;
        const std::string fault = inside.watch([&] {
          output = code();
          return true;
        });
        inside.send(output);
        inside.send(fault);
      },
      limits);
  std::vector<std::string> messages;
  Child::News news;
  while (!news.has_ended && messages.size() < 2) {
    Child::wait_for_any({&child});
    news = child.receive();
    messages.insert(messages.end(), news.messages.begin(), news.messages.end());
  }
  return messages.size() == 2 ? Isolated{messages[0], messages[1]} : Isolated{.fault = news.fault};
}

}  // namespace kafbench::host
