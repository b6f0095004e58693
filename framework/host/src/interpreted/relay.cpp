#include "relay.hpp"

#include <fmt/format.h>

#include <base/descriptor.hpp>
#include <base/folders.hpp>
#include <charconv>

namespace kafbench::host {

Relay::Relay(std::string name, std::shared_ptr<std::atomic<std::size_t>> lines)
    : name_(std::move(name)), lines_(std::move(lines)) {
  const std::string most = base::environment_variable("KAFBENCH_PRINTED_LINES");
  std::from_chars(most.data(), most.data() + most.size(), most_lines_);
}

void Relay::take(std::string_view printed, LastWords& last_words) {
  const std::size_t room = last_words.size() - 1;
  std::string words(last_words.data());
  words += printed.substr(printed.size() - std::min(printed.size(), room));
  last_words[words.copy(last_words.data(), room, words.size() - std::min(words.size(), room))] = 0;

  if (!lines_ || *lines_ > most_lines_) return;
  constexpr std::size_t longest_line = 1000;
  for (const char c : printed) {
    if (c == '\n' || c == '\r') {
      end_line();
    } else if (line_.size() < longest_line) {
      line_ += (c >= 0 && c < ' ' && c != '\t') || c == '\x7F' ? ' ' : c;
      if (line_.size() == longest_line) line_ += "…";
    }
  }
}

void Relay::finish() { end_line(); }

void Relay::end_line() {
  if (line_.empty()) return;
  const std::size_t before = (*lines_)++;
  if (before == most_lines_)
    line_ =
        fmt::format("(no more is shown after {} lines; KAFBENCH_PRINTED_LINES sets that)", before);
  if (before <= most_lines_) {
    const char* erase_progress = isatty(STDERR_FILENO) == 1 ? "\r\033[K" : "";
    base::write_all(STDERR_FILENO, fmt::format("{}[{}] {}\n", erase_progress, name_, line_));
  }
  line_.clear();
}

}  // namespace kafbench::host
