// Folders, files and programs for tests.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace kafbench::test {

std::filesystem::path source_directory();
std::filesystem::path build_directory();

/// A new folder that is removed with all that it holds.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::filesystem::path operator/(const std::string& name) const {
    return path_ / name;
  }
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Returns the file's path.
  // NOLINTNEXTLINE(modernize-use-nodiscard)
  std::string write(const std::string& name, const std::string& content) const;

 private:
  std::filesystem::path path_;
};

struct Finished {
  int status;
  std::string out;
  std::string err;
};

/// A program that runs beside the test. It is killed if it is not waited for.
class Running {
 public:
  explicit Running(const std::vector<std::string>& command, const std::string& input = "");
  Running(const Running&) = delete;
  Running& operator=(const Running&) = delete;
  ~Running();

  void signal(int number) const;
  Finished wait();

 private:
  Scratch scratch_;
  int process_ = 0;
};

/// Asks again and again, for up to a minute. Returns whether it came true.
bool eventually(const std::function<bool()>& condition);

/// Runs a program with `input` on its standard input.
Finished run_program(const std::vector<std::string>& command, const std::string& input = "");
Finished run_kafbench(std::vector<std::string> arguments, const std::string& input = "");

/// Rows by their header's names. No field may be quoted.
using CsvRow = std::map<std::string, std::string>;
std::vector<CsvRow> parse_csv(const std::string& text);
std::vector<CsvRow> read_csv(const std::filesystem::path& path);

}  // namespace kafbench::test
