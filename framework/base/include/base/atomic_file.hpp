#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace kafbench::base {

/// A file that takes the place of `path` all at once, on commit(), or not at all. It follows a
/// link, and keeps the permissions. Every failure throws std::system_error with the path.
class AtomicFile {
 public:
  explicit AtomicFile(std::filesystem::path path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(std::string_view bytes);

  /// Puts all that was written on the disk. To replace several files together, do this for each of
  /// them before the first commit().
  void sync();

  /// The same, and then the SHA-256 of all that.
  std::string checksum();
  void commit();

 private:
  void give_name();
  void flush();
  void check(bool succeeded) const;

  std::filesystem::path path_;
  std::filesystem::path temporary_;
  std::filesystem::path unnamed_;  // leads to the file until it is named temporary_
  int descriptor_ = -1;
  bool is_named_ = false;
  std::string pending_;
};

}  // namespace kafbench::base
