#pragma once

#include <map>

#include "dialect.hpp"

namespace kafbench::host {

/// The user's files as they were when they were first seen.
class UsedFiles {
 public:
  /// Throws std::runtime_error for one that cannot be read.
  void add(const Paths& paths);

  [[nodiscard]] Paths paths() const;
  [[nodiscard]] bool has_all(const Paths& paths) const;
  /// Of their names and contents. Moving them all changes nothing.
  [[nodiscard]] std::string checksum() const;
  /// Empty if none has changed.
  [[nodiscard]] std::filesystem::path first_changed() const;

 private:
  struct Version {
    std::filesystem::file_time_type written;
    std::string checksum;
  };

  std::map<std::filesystem::path, Version> files_;
};

}  // namespace kafbench::host
