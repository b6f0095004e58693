// Results go to standard output; messages and progress go to standard error.
#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

namespace kafbench::cli {

/// A failure is left for check_output(), so that a run still saves its results.
void print_text(std::string_view text);
void flush_output();

/// Each prints one line, with any control characters made harmless.
void print_line(std::string_view text = "");
void print_message(std::string_view text);

/// This program, as a word of a command that is printed for the user to run.
std::string program_word();

struct OutputLost : std::system_error {
  using std::system_error::system_error;
};

/// Flushes standard output. Throws OutputLost if anything that was printed there is lost.
void check_output();
/// What is lost so far, or still waits to be written, no longer counts.
void forgive_output();

/// Prints a paragraph in lines of at most 100 characters.
void print_wrapped(std::string_view text, std::size_t indent);

/// `alignment` has an 'l' or an 'r' for each column. In a row with fewer cells, the last one runs
/// on across the rest.
void print_table(const std::vector<std::vector<std::string>>& rows, std::string_view alignment);

/// Draws only if standard error is a terminal, and erases itself at the end. With `in_lines`, it
/// prints its count now and then instead, wherever that goes.
class ProgressBar {
 public:
  explicit ProgressBar(const char* unit, bool in_lines = false);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  void update(std::size_t done, std::size_t total);
  /// Makes way for a message, until the next update().
  void erase() const;

 private:
  using Clock = std::chrono::steady_clock;

  bool in_lines_;
  bool visible_;
  const char* unit_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point drawn_;
};

}  // namespace kafbench::cli
