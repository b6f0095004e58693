#include "support/files.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <datasets/files.hpp>
#include <fstream>
#include <sstream>
#include <utility>

namespace kafbench::test {

namespace fs = std::filesystem;

// Every test uses the Python that scripts/setup has installed.
[[maybe_unused]] const bool has_chosen_python =
    setenv("KAFBENCH_PYTHON", BUILD_DIR "/venv", 1) == 0;

fs::path source_directory() { return SOURCE_DIR; }
fs::path build_directory() { return BUILD_DIR; }

Scratch::Scratch() {
  std::string name = (fs::temp_directory_path() / "kafbench-test-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  path_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& content) const {
  fs::create_directories((path_ / name).parent_path());
  std::ofstream(path_ / name, std::ios::binary) << content;
  return path_ / name;
}

Running::Running(const std::vector<std::string>& command, const std::string& input) {
  const Scratch& scratch = scratch_;
  const std::string in = scratch.write("in", input);
  const fs::path out = scratch / "out";
  const fs::path err = scratch / "err";
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, 0, in.c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, 1, out.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&actions, 2, err.c_str(), O_WRONLY | O_CREAT, 0600);
  std::vector<std::string> words = command;
  std::vector<char*> arguments(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();

  // No test may use the developer's own cache, or another test's.
  setenv("KAFBENCH_CACHE", (scratch / "cache").c_str(), 1);
  const int error =
      posix_spawnp(&process_, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::runtime_error("cannot run " + command[0]);
}

Running::~Running() {
  if (process_ == 0) return;
  signal(SIGKILL);
  waitpid(process_, nullptr, 0);
}

void Running::signal(int number) const { kill(process_, number); }

Finished Running::wait() {
  int status = 0;
  waitpid(std::exchange(process_, 0), &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          datasets::read_bytes(scratch_ / "out"), datasets::read_bytes(scratch_ / "err")};
}

bool eventually(const std::function<bool()>& condition) {
  for (int attempt = 0; attempt < 3000; ++attempt) {
    if (condition()) return true;
    usleep(20'000);
  }
  return false;
}

Finished run_program(const std::vector<std::string>& command, const std::string& input) {
  return Running(command, input).wait();
}

Finished run_kafbench(std::vector<std::string> arguments, const std::string& input) {
  arguments.insert(arguments.begin(), build_directory() / "bin/kafbench");
  if (const std::string emulator{EMULATOR}; !emulator.empty())
    arguments.insert(arguments.begin(), emulator);
  return run_program(arguments, input);
}

std::vector<CsvRow> parse_csv(const std::string& text) {
  std::istringstream lines(text);
  std::vector<std::string> names;
  std::vector<CsvRow> rows;
  for (std::string line; std::getline(lines, line);) {
    std::vector<std::string> fields;
    std::istringstream cells(line + ',');
    for (std::string cell; std::getline(cells, cell, ',');) fields.push_back(cell);
    if (names.empty()) {
      names = fields;
      continue;
    }
    CsvRow& row = rows.emplace_back();
    for (std::size_t i = 0; i < names.size(); ++i) row[names[i]] = fields.at(i);
  }
  return rows;
}

std::vector<CsvRow> read_csv(const fs::path& path) { return parse_csv(datasets::read_bytes(path)); }

}  // namespace kafbench::test
