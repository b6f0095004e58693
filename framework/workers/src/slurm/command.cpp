#include "command.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstring>
#include <stdexcept>

#include <workers/interruption.hpp>

namespace kafbench::workers {
namespace {

class Capture {
 public:
  Capture() = default;
  Capture(const Capture&) = delete;
  Capture& operator=(const Capture&) = delete;
  ~Capture() { close(file_); }

  [[nodiscard]] int descriptor() const { return file_; }

  [[nodiscard]] std::string text() const {
    std::string all(lseek(file_, 0, SEEK_END), 0);
    all.resize(std::max<ssize_t>(pread(file_, all.data(), all.size(), 0), 0));
    return all.substr(0, all.find_last_not_of(" \n") + 1);
  }

 private:
  int file_ = memfd_create("reply", MFD_CLOEXEC);
};

// A user's own settings for these two, such as SQUEUE_PARTITION, would hide our tasks from them.
std::vector<char*> environment_without_filters() {
  std::vector<char*> kept;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view variable = *entry;
    if (!variable.starts_with("SQUEUE_") && !variable.starts_with("SCANCEL_"))
      kept.push_back(*entry);
  }
  kept.push_back(nullptr);
  return kept;
}

pid_t spawn(std::vector<std::string>& words, const Capture& output, const Capture& errors) {
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, output.descriptor(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors.descriptor(), STDERR_FILENO);
  // In a group of its own, a second Ctrl-C cannot stop the scancel that the first one started.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  pid_t process = 0;
  const int error = posix_spawnp(&process, arguments[0], &actions, &attributes, arguments.data(),
                                 environment_without_filters().data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw std::runtime_error(
        fmt::format("--backend slurm cannot run {}: {}; run it on a machine that can submit jobs",
                    words[0], std::strerror(error)));
  }
  return process;
}

}  // namespace

Reply run_command(std::vector<std::string> words, bool must_finish) {
  const Capture output;
  const Capture errors;
  const pid_t process = spawn(words, output, errors);
  int status = 0;
  try {
    while (waitpid(process, &status, WNOHANG) == 0) {
      if (!must_finish) check_interruption();
      poll(nullptr, 0, 5);
    }
  } catch (...) {
    kill(process, SIGKILL);
    waitpid(process, nullptr, 0);
    throw;
  }
  return {status == 0, output.text(), errors.text()};
}

}  // namespace kafbench::workers
