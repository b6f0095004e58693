#include "terminal.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <base/shell.hpp>
#include <host/registry.hpp>
#include <sstream>
#include <utility>

namespace kafbench::cli {
namespace {

int output_error = 0;  // the first

void note_failure() { output_error = output_error != 0 ? output_error : errno; }

std::string printable(std::string_view text, bool keep_lines) {
  std::string shown(text);
  std::ranges::replace_if(
      shown, [&](unsigned char c) { return c == 127 || (c < ' ' && !(keep_lines && c == '\n')); },
      ' ');
  return shown;
}

std::size_t characters(std::string_view text) {
  return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; });
}

}  // namespace

void print_text(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) < text.size()) note_failure();
}

void flush_output() {
  if (std::fflush(stdout) != 0) note_failure();
}

std::string program_word() {
  return base::shell_word((host::installation_prefix() / "bin/kafbench").string());
}

void check_output() {
  flush_output();
  if (output_error == 0 && std::ferror(stdout) == 0) return;
  throw OutputLost(output_error != 0 ? output_error : EIO, std::generic_category(),
                   "cannot write to standard output");
}

void forgive_output() {
  // POSIX has no call that drops what a stream holds, so that is flushed to nowhere.
  const int output = dup(STDOUT_FILENO);
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDOUT_FILENO);
  std::fflush(stdout);
  dup2(output, STDOUT_FILENO);
  for (const int descriptor : {output, nowhere}) close(descriptor);
  std::clearerr(stdout);
  output_error = 0;
}

void print_line(std::string_view text) { print_text(printable(text, false) + '\n'); }

void print_message(std::string_view text) {
  flush_output();
  std::fputs((printable(text, true) + '\n').c_str(), stderr);
}

void print_wrapped(std::string_view text, std::size_t indent) {
  std::istringstream words{std::string(text)};
  std::string line;
  for (std::string word; words >> word;) {
    if (!line.empty() && characters(line) + characters(word) >= 100)
      print_line(std::exchange(line, ""));
    line += (line.empty() ? std::string(indent, ' ') : " ") + word;
  }
  if (!line.empty()) print_line(line);
}

void print_table(const std::vector<std::vector<std::string>>& rows, std::string_view alignment) {
  const auto aligned_cells = [&](const std::vector<std::string>& row) {
    return row.size() == alignment.size() ? row.size() : row.size() - 1;
  };
  std::vector<std::size_t> widths(alignment.size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < aligned_cells(row); ++i)
      widths[i] = std::max(widths[i], characters(row[i]));
  }
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (i > 0 && i < aligned_cells(row) && widths[i] == 0) continue;
      const std::string padding(i < aligned_cells(row) ? widths[i] - characters(row[i]) : 0, ' ');
      line += "  " + (alignment[i] == 'r' ? padding + row[i] : row[i] + padding);
    }
    print_line(line.substr(0, line.find_last_not_of(' ') + 1));
  }
}

ProgressBar::ProgressBar(const char* unit, bool in_lines)
    : in_lines_(in_lines), visible_(!in_lines && isatty(STDERR_FILENO) == 1), unit_(unit) {}

ProgressBar::~ProgressBar() { erase(); }

void ProgressBar::erase() const {
  if (visible_) std::fputs("\r\033[K", stderr);
}

void ProgressBar::update(std::size_t done, std::size_t total) {
  const auto now = Clock::now();
  if (now - drawn_ < std::chrono::milliseconds(in_lines_ ? 250 : 80) && done < total) return;
  drawn_ = now;
  if (in_lines_) print_message(fmt::format("{}/{} {}", done, total, unit_));
  if (!visible_) return;
  constexpr std::size_t width = 30;
  std::string bar;
  for (std::size_t i = 0; i < width; ++i) bar += i < done * width / total ? "█" : "░";
  const double elapsed = std::chrono::duration<double>(now - start_).count();
  const double left =
      elapsed * static_cast<double>(total - done) / std::max(1.0, static_cast<double>(done));
  fmt::print(stderr, "\r{} {}/{} {}{}\033[K", bar, done, total, unit_,
             elapsed > 1 ? fmt::format(", about {:.0f} s left", left) : "");
}

}  // namespace kafbench::cli
