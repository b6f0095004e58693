#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <os/files.hpp>

namespace kafbench::os {
namespace {

// With its permissions.
bool copy_whole(int from, int to) {
  struct stat status {};
  if (fstat(from, &status) != 0) return false;
  fchmod(to, status.st_mode & 0777U);
  std::array<char, 1 << 16> block{};
  for (off_t done = 0; done < status.st_size;) {
    const ssize_t count = pread(from, block.data(), block.size(), done);
    const ssize_t written = count > 0 ? write(to, block.data(), count) : -1;
    if (written < 0) return false;
    done += written;
  }
  return true;
}

}  // namespace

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

UnnamedFile open_unnamed(const std::filesystem::path& name) {
  const int descriptor = open(name.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
  if (descriptor >= 0) unlink(name.c_str());
  return {descriptor};
}

bool give_name(int descriptor, const std::filesystem::path& name) {
  const int copy = open(name.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0600);
  if (copy < 0) return false;
  const bool is_named = copy_whole(descriptor, copy) && dup2(copy, descriptor) >= 0;
  const int cause = errno;
  fcntl(descriptor, F_SETFD, FD_CLOEXEC);
  close(copy);
  if (!is_named) unlink(name.c_str());
  errno = cause;
  return is_named;
}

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
