#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <base/atomic_file.hpp>
#include <base/checksum.hpp>
#include <base/descriptor.hpp>
#include <cerrno>
#include <os/files.hpp>
#include <random>

namespace kafbench::base {

AtomicFile::AtomicFile(std::filesystem::path path) : path_(std::move(path)) {
  struct stat old {};
  const bool replaces = stat(path_.c_str(), &old) == 0;
  if (replaces && !S_ISREG(old.st_mode)) {
    throw std::system_error(EINVAL, std::generic_category(),
                            path_.string() + " is not a regular file");
  }
  if (replaces && std::filesystem::is_symlink(path_)) path_ = std::filesystem::canonical(path_);
  const std::filesystem::path folder = path_.has_parent_path() ? path_.parent_path() : ".";
  temporary_ =
      folder / fmt::format(".{}.{:x}.tmp", path_.filename().string(), std::random_device()());
  const os::UnnamedFile unnamed = os::open_unnamed(temporary_);
  descriptor_ = unnamed.descriptor;
  unnamed_ = unnamed.path;
  if (descriptor_ < 0) {
    descriptor_ = open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
    is_named_ = true;
  }
  check(descriptor_ >= 0);
  if (replaces) fchmod(descriptor_, old.st_mode & 0777U);
}

AtomicFile::~AtomicFile() {
  close(descriptor_);
  if (is_named_) unlink(temporary_.c_str());
}

void AtomicFile::write(std::string_view bytes) {
  pending_ += bytes;
  if (pending_.size() >= 1 << 16) flush();
}

void AtomicFile::sync() {
  flush();
  // Where it cannot be read without a name, naming it is a copy, for which the disk must have room.
  if (unnamed_.empty()) give_name();
  check(fsync(descriptor_) == 0);
}

std::string AtomicFile::checksum() {
  sync();
  return sha256_of_file(is_named_ ? temporary_ : unnamed_);
}

void AtomicFile::commit() {
  sync();
  give_name();
  check(rename(temporary_.c_str(), path_.c_str()) == 0);
  is_named_ = false;
}

void AtomicFile::give_name() {
  if (!is_named_) check(os::give_name(descriptor_, temporary_));
  is_named_ = true;
}

void AtomicFile::flush() {
  check(write_all(descriptor_, pending_));
  pending_.clear();
}

void AtomicFile::check(bool succeeded) const {
  if (succeeded) return;
  const int code = errno;
  throw std::system_error(code, std::generic_category(), "cannot write " + path_.string());
}

}  // namespace kafbench::base
