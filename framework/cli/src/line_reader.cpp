#include "line_reader.hpp"

#include <sys/select.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <system_error>

#include "terminal.hpp"

namespace kafbench::cli {
namespace {

constexpr std::array stop_signals{SIGINT, SIGTERM, SIGHUP, SIGPIPE};
volatile std::sig_atomic_t stopped = 0;

// The signals are held back around the test of `stopped`, so that none is lost just before the
// wait.
void wait_for_input() {
  sigset_t held;
  sigset_t usual;
  sigemptyset(&held);
  for (const int signal : stop_signals) sigaddset(&held, signal);
  sigprocmask(SIG_BLOCK, &held, &usual);
  fd_set input;
  FD_ZERO(&input);
  FD_SET(STDIN_FILENO, &input);
  if (stopped == 0) pselect(STDIN_FILENO + 1, &input, nullptr, nullptr, nullptr, &usual);
  sigprocmask(SIG_SETMASK, &usual, nullptr);
}

}  // namespace

LineReader::LineReader() {
  for (const int signal : stop_signals) std::signal(signal, [](int /*signal*/) { stopped = 1; });
}

std::optional<std::string_view> LineReader::next() {
  ++number_;
  std::size_t searched = 0;
  while (stopped == 0) {
    if (after_return_ && start_ < buffer_.size()) {
      if (buffer_[start_] == '\n') ++start_;
      after_return_ = false;
    }
    const std::string_view rest = std::string_view(buffer_).substr(start_);
    const auto is_line_end = [](char c) { return c == '\r' || c == '\n'; };
    if (const std::size_t end =
            std::find_if(rest.begin() + searched, rest.end(), is_line_end) - rest.begin();
        end < rest.size()) {
      after_return_ = rest[end] == '\r';
      start_ += end + 1;
      return rest.substr(0, end);
    }
    searched = rest.size();
    if (!read_more()) break;
  }
  return std::nullopt;
}

bool LineReader::read_more() {
  if (at_end_) return false;
  buffer_.erase(0, start_);
  start_ = 0;
  if (buffer_.size() > 16 << 20) throw std::runtime_error("this line is longer than 16 MiB");
  check_output();
  wait_for_input();
  if (stopped != 0) return false;

  std::array<char, 1 << 16> chunk{};
  const ssize_t count = read(STDIN_FILENO, chunk.data(), chunk.size());
  if (count < 0) throw std::system_error(errno, std::generic_category(), "cannot read");
  buffer_.append(chunk.data(), static_cast<std::size_t>(count));
  at_end_ = count == 0;
  if (at_end_) buffer_ += '\n';  // the last line may lack its own
  return true;
}

}  // namespace kafbench::cli
