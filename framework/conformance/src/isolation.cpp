#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <conformance/checks.hpp>
#include <csignal>
#include <cstring>

namespace kafbench::conformance {
namespace {

using Verdict = Finding::Verdict;

// The child's report is its verdict as one byte, then the detail.
[[noreturn]] void run_in_child(const Check& check, const host::Plugin& plugin, int pipe) {
  // What the plugin prints must not pass for a result.
  dup2(STDERR_FILENO, STDOUT_FILENO);
  Finding finding;
  try {
    finding = check.run(plugin);
  } catch (const std::exception& error) {
    finding = {Verdict::failed, error.what()};
  }
  const std::string report = static_cast<char>(finding.verdict) + finding.detail;
  _exit(write(pipe, report.data(), report.size()) < 0 ? 1 : 0);
}

}  // namespace

Finding run_check(const Check& check, const host::Plugin& plugin, std::chrono::seconds limit) {
  std::array<int, 2> ends{};
  std::fflush(nullptr);
  const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a check");
  if (child == 0) {
    alarm(static_cast<unsigned>(limit.count()));
    run_in_child(check, plugin, ends[1]);
  }
  close(ends[1]);
  std::string report;
  std::array<char, 1024> chunk{};
  for (ssize_t count = 0; (count = read(ends[0], chunk.data(), chunk.size())) > 0;)
    report.append(chunk.data(), static_cast<std::size_t>(count));
  close(ends[0]);
  int status = 0;
  waitpid(child, &status, 0);

  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM)
    return {Verdict::failed, fmt::format("It had not finished after {} s.", limit.count())};
  if (WIFSIGNALED(status))
    return {Verdict::failed, fmt::format("It crashed: {}.", strsignal(WTERMSIG(status)))};
  if (report.empty())
    return {Verdict::failed,
            fmt::format("It ended the program, with status {}.", WEXITSTATUS(status))};
  return {static_cast<Verdict>(report[0]), report.substr(1)};
}

}  // namespace kafbench::conformance
