// Which files an interpreter really opens.
//
// A cached result is right only while all that the user's code read is unchanged. The code may read
// through any library, in any language, or through another program, so only the kernel sees it all.
#pragma once

#include <array>
#include <atomic>
#include <filesystem>
#include <os/call_watch.hpp>
#include <set>
#include <string>
#include <vector>

namespace kafbench::host {

/// What a watch has seen. It lies in shared memory, and only ever grows.
class OpenLog {
 public:
  /// Of the files that are not the system's, the interpreter's or a package's. Some may not exist.
  /// A file that the code has first made itself is left out.
  [[nodiscard]] std::vector<std::filesystem::path> read_files() const;
  /// Why those may not be all that it depends on, as in "it uses the network". Empty if they are.
  [[nodiscard]] std::string blind_spot() const;

  void add_file(std::string_view path) { add('/', path); }
  void add_blind_spot(std::string_view reason) { add('!', reason); }

 private:
  void add(char mark, std::string_view text);
  [[nodiscard]] std::vector<std::string_view> entries(char mark) const;

  std::atomic<std::size_t> size_ = 0;
  std::atomic<bool> is_full_ = false;
  std::array<char, 1 << 18> text_{};  // each entry is its mark, its text and a zero
};

/// The supervisor's side. It logs from when the driver opens /dev/fd/3, so not the start-up.
class OpenWatch {
 public:
  /// Before the fork. `driver` is a folder whose files are not the user's.
  OpenWatch(OpenLog& log, std::filesystem::path driver);

  /// In the fork, just before it becomes the interpreter.
  void submit(const std::string& program) const;
  /// In the supervisor. Returns what to poll, or -1 if there can be no watch.
  int start();
  /// Lets one call go ahead. Call it when the descriptor is ready.
  void serve();

 private:
  void see(const os::BlindCall& call);
  void see(const os::Connection& call);
  void see(const os::FileOpening& call);
  [[nodiscard]] bool is_installed(const std::string& path) const;

  OpenLog& log_;
  std::filesystem::path driver_;
  os::CallWatch calls_;
  std::vector<std::string> installed_;  // folders; empty until it begins
  std::set<std::string> seen_;
};

}  // namespace kafbench::host
