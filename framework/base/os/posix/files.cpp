#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <os/files.hpp>

namespace kafbench::os {

bool open_pipe(std::array<int, 2>& ends, int /*capacity*/) {
  if (pipe(ends.data()) != 0) return false;
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  return true;
}

// The limit may be in the billions. A new descriptor takes the lowest free number, so none is high.
void close_from(int first) {
  constexpr long most = 1 << 16;
  const long limit = sysconf(_SC_OPEN_MAX);
  for (int descriptor = first; descriptor < (limit < 0 ? most : std::min(limit, most));
       ++descriptor)
    close(descriptor);
}

UnnamedFile open_unnamed(const std::filesystem::path& /*folder*/) { return {}; }

ScratchFile::ScratchFile()
    : path_(std::filesystem::temp_directory_path() / "kafbench-XXXXXX"),
      descriptor_(mkstemp(path_.data())) {
  if (descriptor_ < 0)
    throw std::system_error(errno, std::generic_category(), "cannot make " + path_);
  fcntl(descriptor_, F_SETFD, FD_CLOEXEC);
}

ScratchFile::~ScratchFile() {
  close(descriptor_);
  unlink(path_.c_str());
}

}  // namespace kafbench::os
