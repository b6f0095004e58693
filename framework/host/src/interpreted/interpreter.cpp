#include "interpreter.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <sstream>

#include <algorithm>
#include <cmath>
#include <os/files.hpp>
#include <os/processes.hpp>
#include "memory_limit.hpp"
#include "shared_memory.hpp"

namespace kafbench::host {

void Reply::check(std::size_t sample) const {
  if (status != Status::ok) throw ModelError(text, sample, status == Status::refused);
}

Interpreter::Interpreter(const Command& command, Relay relay)
    : state_(in_shared_memory<State>()), owner_(getpid()) {
  std::array<int, 2> replies{-1, -1};
  if (os::open_pipe(requests_, 1 << 18) && os::open_pipe(replies)) supervisor_ = fork();
  if (supervisor_ == 0)
    supervise(command, requests_[0], replies[1], owner_, std::move(relay), state_->supervision);
  if (supervisor_ < 0) {
    const int cause = errno;
    for (const int end : {requests_[0], requests_[1], replies[0], replies[1]}) close(end);
    throw std::system_error(cause, std::generic_category(), "cannot start an interpreter");
  }
  close(replies[1]);
  replies_ = replies[0];
  for (const int end : {requests_[1], replies_}) fcntl(end, F_SETFL, O_NONBLOCK);
}

Interpreter::~Interpreter() {
  stop();
  for (const int end : {requests_[0], requests_[1], replies_}) close(end);
}

bool Interpreter::is_owned_here() const { return getpid() == owner_; }

std::string Interpreter::stop() {
  if (supervisor_ > 0 && is_owned_here()) {
    kill(supervisor_, SIGTERM);
    while (waitpid(supervisor_, nullptr, 0) < 0 && errno == EINTR) {
    }
    supervisor_ = -1;
    state_->supervision.has_ended = true;
  }
  std::istringstream printed(state_->supervision.last_words.data());
  std::string line;
  for (std::string word; printed >> word;) line += (line.empty() ? "" : " ") + word;
  return line;
}

void Interpreter::set_deadline(std::optional<Seconds> from_now) {
  using Clock = std::chrono::steady_clock;
  allowed_ = from_now.value_or(Seconds());
  deadline_.reset();
  if (from_now) deadline_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(allowed_);
}

void Interpreter::limit_memory(std::optional<std::size_t> bytes, bool is_first_use) {
  memory_ = bytes;
  const int process = state_->supervision.process;
  if (is_first_use && process > 0) os::limit_memory(process, bytes);
}

void Interpreter::report_end() const {
  const int status = state_->supervision.status;
  state_->is_spent = true;
  if (WIFEXITED(status))
    throw ModelLost(fmt::format("its interpreter exited with status {}", WEXITSTATUS(status)));
  if (WTERMSIG(status) == SIGKILL)
    throw ModelLost("its interpreter was killed, perhaps because the machine ran out of memory");
  throw ModelLost(fmt::format("its interpreter crashed with signal {} ({})", WTERMSIG(status),
                              strsignal(WTERMSIG(status))));
}

void Interpreter::wait_until_ready(int pipe, short event) {
  std::array watched{pollfd{pipe, event}, pollfd{replies_, 0}};
  int milliseconds = -1;
  if (deadline_) {
    const Seconds left = *deadline_ - std::chrono::steady_clock::now();
    milliseconds = static_cast<int>(std::clamp(1e3 * left.count() + 1, 0.0, 2e9));
  }
  const int ready = poll(watched.data(), watched.size(), milliseconds);
  if (ready == 0) {
    stop();
    throw ModelLost(
        fmt::format("it timed out: it had not finished after {:g} s", allowed_.count()));
  }
  if (ready > 0 && (watched[0].revents & event) == 0) report_end();
}

void Interpreter::write_whole(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(requests_[1], bytes.data(), bytes.size());
    if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
    if (count <= 0) wait_until_ready(requests_[1], POLLOUT);
  }
}

void Interpreter::read_whole(void* bytes, std::size_t count) {
  for (std::size_t done = 0; done < count;) {
    const ssize_t more = read(replies_, static_cast<char*>(bytes) + done, count - done);
    if (more == 0) report_end();
    if (more > 0) done += static_cast<std::size_t>(more);
    if (more < 0) wait_until_ready(replies_, POLLIN);
  }
}

Reply Interpreter::send(Request request, std::span<const double> numbers, std::string_view text) {
  const std::scoped_lock lock(mutex_);
  ++state_->uses;
  std::array header{static_cast<double>(request), static_cast<double>(numbers.size()),
                    static_cast<double>(text.size())};
  std::string message(reinterpret_cast<const char*>(header.data()), sizeof header);
  message.append(reinterpret_cast<const char*>(numbers.data()), numbers.size_bytes()).append(text);
  write_whole(message);

  read_whole(header.data(), sizeof header);
  const auto is_count = [](double x) { return x >= 0 && x < 0x1p40 && x == std::floor(x); };
  if (!std::ranges::all_of(header, is_count) || header[0] > 3)
    throw ModelLost("it wrote to descriptor 4, on which its interpreter talks to kafbench");
  Reply reply{static_cast<Reply::Status>(header[0]),
              std::vector<double>(static_cast<std::size_t>(header[1])),
              std::string(static_cast<std::size_t>(header[2]), 0)};
  read_whole(reply.numbers.data(), sizeof(double) * reply.numbers.size());
  read_whole(reply.text.data(), reply.text.size());
  --state_->uses;
  const bool runs_code = request == Request::run || request == Request::call;
  if (runs_code && reply.status == Reply::Status::ok && !reply.text.empty())
    dropped_at_ = reply.text;
  if (reply.status == Reply::Status::out_of_memory) {
    reply.text = out_of_memory(memory_);
    state_->is_spent = true;
  }
  return reply;
}

Reply Interpreter::ask(Request request, std::span<const double> numbers, std::string_view text) {
  Reply reply = send(request, numbers, text);
  reply.check();
  return reply;
}

}  // namespace kafbench::host
