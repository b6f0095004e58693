#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <results/atomic_file.hpp>

namespace kafbench::results {

AtomicFile::AtomicFile(std::filesystem::path path) : path_(std::move(path)) {
  const std::filesystem::path folder = path_.has_parent_path() ? path_.parent_path() : ".";
  temporary_ =
      folder / fmt::format(".{}.{:x}.tmp", path_.filename().string(), std::random_device()());
  if (std::error_code ignored; std::filesystem::is_directory(path_, ignored)) {
    errno = EISDIR;
    check(false);
  }
  // A file without a name leaves nothing behind if the program is killed. Not every file system
  // has them.
  descriptor_ = open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  if (descriptor_ < 0) {
    descriptor_ = open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
    is_named_ = true;
  }
  check(descriptor_ >= 0);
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
  check(fsync(descriptor_) == 0);
}

void AtomicFile::commit() {
  sync();
  if (!is_named_) {
    const std::string self = fmt::format("/proc/self/fd/{}", descriptor_);
    check(linkat(AT_FDCWD, self.c_str(), AT_FDCWD, temporary_.c_str(), AT_SYMLINK_FOLLOW) == 0);
    is_named_ = true;
  }
  check(rename(temporary_.c_str(), path_.c_str()) == 0);
  is_named_ = false;
}

void AtomicFile::flush() {
  for (std::string_view rest = pending_; !rest.empty();) {
    const ssize_t written = ::write(descriptor_, rest.data(), rest.size());
    check(written >= 0 || errno == EINTR);
    if (written > 0) rest.remove_prefix(static_cast<std::size_t>(written));
  }
  pending_.clear();
}

void AtomicFile::check(bool succeeded) const {
  if (succeeded) return;
  const int code = errno;
  throw std::system_error(code, std::generic_category(), "cannot write " + path_.string());
}

}  // namespace kafbench::results
