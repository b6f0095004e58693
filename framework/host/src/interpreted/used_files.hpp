#pragma once

#include <map>

#include "dialect.hpp"

namespace kafbench::host {

class Interpreter;

/// The user's files that the code which is open there may use. Throws ModelError.
Paths files_in_use(Interpreter& interpreter, const Source& source);

/// The user's files as they were when they were first seen. That one was absent is a version too.
class UsedFiles {
 public:
  void add(const Paths& paths);
  /// As another process has seen them.
  void add(const FileVersions& versions);

  [[nodiscard]] FileVersions versions() const;
  /// Of those that exist.
  [[nodiscard]] Paths paths() const;
  [[nodiscard]] bool has(const std::filesystem::path& path) const { return files_.contains(path); }
  /// Of their names and contents. Moving them all changes nothing.
  [[nodiscard]] std::string checksum() const;
  /// Empty if none has changed.
  [[nodiscard]] std::filesystem::path first_changed() const;

 private:
  struct Version {
    std::optional<std::filesystem::file_time_type> written;  // at which it had that checksum
    std::string checksum;
  };

  mutable std::map<std::filesystem::path, Version> files_;
};

}  // namespace kafbench::host
