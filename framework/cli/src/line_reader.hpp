#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace kafbench::cli {

/// Lines of standard input, for a program that answers each with a line of standard output.
///
/// Output is flushed whenever the next line has not arrived yet. So an answer is never held back,
/// and a file still goes through in large writes. SIGINT, SIGTERM, SIGHUP and SIGPIPE end the input
/// after a whole line, and not the program.
class LineReader {
 public:
  LineReader();

  /// Without its line end, and valid until the next call. Throws for a line over 16 MiB, and
  /// OutputLost.
  std::optional<std::string_view> next();

  /// Of the latest line, from 1.
  [[nodiscard]] std::size_t number() const { return number_; }

 private:
  bool read_more();

  std::string buffer_;
  std::size_t start_ = 0;
  std::size_t number_ = 0;
  bool after_return_ = false;
  bool at_end_ = false;
};

}  // namespace kafbench::cli
