#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <algorithm>
#include <base/descriptor.hpp>
#include <sstream>
#include <utility>
#include <workers/cache_lease.hpp>

namespace kafbench::workers {

CacheLease::CacheLease(const std::filesystem::path& folder, std::size_t limit)
    : cache_(folder), limit_(limit) {
  if (folder.empty()) return;
  std::error_code unwritable;  // which storing a trial will tell of
  std::filesystem::create_directories(cache_.tally().parent_path(), unwritable);
  tally_ = open(cache_.tally().c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  if (tally_ < 0) return;
  flock(tally_, LOCK_SH);
  struct stat status {};
  if (futimens(tally_, nullptr) == 0 && fstat(tally_, &status) == 0) start_ = status.st_mtim;
}

CacheLease::~CacheLease() {
  if (tally_ < 0) return;
  write_tally();
  close(tally_);
}

void CacheLease::count(std::size_t bytes) {
  constexpr std::size_t block = 4096;  // for its checksum, and the rest of its last block
  untold_ += bytes + block;
  // A run that is killed then leaves little uncounted.
  if (untold_ > limit_ / 100) write_tally();
}

bool CacheLease::finish() {
  if (tally_ < 0) return false;
  write_tally();
  // On a disk without locks, it cannot know of other runs. They then compute again what they lose.
  if (flock(tally_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) return false;
  std::optional<std::size_t> bytes = read_tally();
  if (!bytes || *bytes > limit_) bytes = cache_.trim(limit_, start_);
  if (ftruncate(tally_, 0) == 0)
    base::write_all(tally_, "measured " + std::to_string(*bytes) + "\n");
  flock(tally_, LOCK_UN);
  return *bytes > limit_;
}

void CacheLease::write_tally() {
  if (tally_ >= 0 && untold_ > 0)
    base::write_all(tally_, std::to_string(std::exchange(untold_, 0)) + "\n");
}

// At least the cache's size. Empty if that was never measured, or the tally is damaged.
std::optional<std::size_t> CacheLease::read_tally() const {
  // Through the same descriptor, since on NFS closing another would end the lock.
  std::string text(std::clamp<off_t>(lseek(tally_, 0, SEEK_END), 0, 1 << 20), 0);
  if (pread(tally_, text.data(), text.size(), 0) != std::ssize(text) || text.size() == 1 << 20)
    return std::nullopt;
  std::istringstream words(text);
  std::string first;
  words >> first;
  std::size_t total = 0;
  for (std::size_t bytes = 0; words >> bytes;) total += bytes;
  return first == "measured" && words.eof() ? std::optional(total) : std::nullopt;
}

}  // namespace kafbench::workers
