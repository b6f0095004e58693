// Files and descriptors. Every descriptor that is opened here is closed when a program is started.
#pragma once

#include <array>
#include <filesystem>

namespace kafbench::os {

/// Opens a pipe: `ends[0]` to read and `ends[1]` to write. Returns false, with errno set, if it
/// cannot. A `capacity` in bytes is only a wish, which the twin ignores.
bool open_pipe(std::array<int, 2>& ends, int capacity = 0);

/// Closes this descriptor and all above it.
void close_from(int first);

/// A new file for writing that has no name yet, and so leaves nothing behind if the program is
/// killed.
struct UnnamedFile {
  int descriptor = -1;         ///< stays -1 on a disk that has no such files
  std::filesystem::path path;  ///< by which it can be read meanwhile; the twin has none
};
/// `name` is the one that it will get, which no file may have.
UnnamedFile open_unnamed(const std::filesystem::path& name);
/// Returns false, with errno set, if it cannot. The twin has to copy the file, and afterwards the
/// descriptor is that of the copy.
bool give_name(int descriptor, const std::filesystem::path& name);

/// An empty file that lasts as long as this object. It is in memory; the twin's is in the temporary
/// folder. Throws std::system_error.
class ScratchFile {
 public:
  ScratchFile();
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile();

  [[nodiscard]] int descriptor() const { return descriptor_; }
  /// For a library that takes only a path. It need not mean anything to another process.
  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
  int descriptor_ = -1;
};

}  // namespace kafbench::os
