#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <base/folders.hpp>
#include <base/program.hpp>
#include <csignal>
#include <os/files.hpp>
#include <sstream>

extern char** environ;  // NOLINT(*-redundant-declaration): POSIX leaves it to the program

namespace kafbench::base {
namespace {

bool can_run(const std::filesystem::path& file) {
  std::error_code ignored;
  return is_regular_file(file, ignored) && access(file.c_str(), X_OK) == 0;
}

std::vector<char*> pointers_to(const std::vector<std::string>& texts) {
  std::vector<char*> pointers;
  for (const std::string& text : texts) pointers.push_back(const_cast<char*>(text.c_str()));
  pointers.push_back(nullptr);
  return pointers;
}

// Neither of these moves the place at which the program writes.
std::size_t size_of(const os::ScratchFile& file) {
  struct stat status {};
  return fstat(file.descriptor(), &status) == 0 ? status.st_size : 0;
}

std::string content_of(const os::ScratchFile& file) {
  std::string all(size_of(file), 0);
  all.resize(std::max<ssize_t>(pread(file.descriptor(), all.data(), all.size(), 0), 0));
  return all;
}

}  // namespace

std::vector<std::string> environment() {
  std::vector<std::string> variables;
  for (char** entry = environ; *entry != nullptr; ++entry) variables.emplace_back(*entry);
  return variables;
}

std::string find_program(const std::string& name) {
  if (name.find('/') != std::string::npos) return can_run(name) ? name : "";
  std::istringstream folders(environment_variable("PATH"));
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (const auto file = std::filesystem::path(folder) / name; can_run(file)) return file;
  }
  return "";
}

int start_program(const Launch& launch) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  // Ours go by way of copies above all of its numbers, so that none is overwritten before its turn.
  std::vector<int> copies;
  for (const auto& [theirs, ours] : launch.descriptors) {
    copies.push_back(fcntl(ours, F_DUPFD_CLOEXEC, launch.descriptors.rbegin()->first + 1));
    posix_spawn_file_actions_adddup2(&actions, copies.back(), theirs);
  }
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  if (launch.has_own_group) posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  pid_t process = 0;
  const int error =
      posix_spawnp(&process, launch.words.at(0).c_str(), &actions, &attributes,
                   pointers_to(launch.words).data(), pointers_to(launch.variables).data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  for (const int copy : copies) close(copy);
  if (error != 0)
    throw std::system_error(error, std::generic_category(), "cannot run " + launch.words[0]);
  return process;
}

Printed run_program(Launch launch, const std::function<void(std::size_t)>& meanwhile) {
  const os::ScratchFile output;
  const os::ScratchFile errors;
  launch.descriptors[STDOUT_FILENO] = output.descriptor();
  launch.descriptors[STDERR_FILENO] = errors.descriptor();
  const int process = start_program(launch);
  int status = 0;
  try {
    while (waitpid(process, &status, WNOHANG) == 0) {
      meanwhile(size_of(output));
      poll(nullptr, 0, 5);
    }
  } catch (...) {
    kill(process, SIGKILL);
    waitpid(process, nullptr, 0);
    throw;
  }
  return {status == 0, content_of(output), content_of(errors)};
}

}  // namespace kafbench::base
