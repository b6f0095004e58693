// Printing is how the users of interpreters debug, so what their code prints is passed on to
// standard error. A line in every step of every trial would bury all else, so there is a limit.
#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <string>

namespace kafbench::host {

/// The end of what a process has printed. It ends with a zero.
using LastWords = std::array<char, 400>;

class Relay {
 public:
  /// All of an algorithm's interpreters count their `lines` together. With null, it passes on none.
  Relay(std::string name, std::shared_ptr<std::atomic<std::size_t>> lines);

  void take(std::string_view printed, LastWords& last_words);
  /// Passes on a last line that has no end.
  void finish();

 private:
  void end_line();

  std::string name_;
  std::shared_ptr<std::atomic<std::size_t>> lines_;
  std::size_t most_lines_ = 100;
  std::string line_;
};

}  // namespace kafbench::host
