#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <os/files.hpp>
#include <vector>

namespace kafbench::os {
namespace {

std::string path_of(int descriptor) { return fmt::format("/proc/self/fd/{}", descriptor); }

}  // namespace

bool open_pipe(std::array<int, 2>& ends, int capacity) {
  if (pipe2(ends.data(), O_CLOEXEC) != 0) return false;
  if (capacity > 0) fcntl(ends[0], F_SETPIPE_SZ, capacity);
  return true;
}

// closefrom() came only with glibc 2.34.
void close_from(int first) {
  std::vector<int> descriptors;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd", ignored))
    descriptors.push_back(std::atoi(entry.path().filename().c_str()));
  for (const int descriptor : descriptors) {
    if (descriptor >= first) close(descriptor);
  }
}

UnnamedFile open_unnamed(const std::filesystem::path& name) {
  const int descriptor = open(name.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  return {descriptor, path_of(descriptor)};
}

bool give_name(int descriptor, const std::filesystem::path& name) {
  return linkat(AT_FDCWD, path_of(descriptor).c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) ==
         0;
}

ScratchFile::ScratchFile() : descriptor_(memfd_create("kafbench", MFD_CLOEXEC)) {
  if (descriptor_ < 0)
    throw std::system_error(errno, std::generic_category(), "cannot make a file in memory");
  path_ = path_of(descriptor_);
}

ScratchFile::~ScratchFile() { close(descriptor_); }

}  // namespace kafbench::os
