#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <base/checksum.hpp>
#include <base/descriptor.hpp>
#include <base/folders.hpp>
#include <vector>
#include <workers/cache.hpp>

namespace kafbench::workers {
namespace {

constexpr std::size_t checksum_length = 64;

bool is_hexadecimal(const std::filesystem::path& file, std::size_t length) {
  const std::string name = file.filename();
  return name.size() == length && name.find_first_not_of("0123456789abcdef") == std::string::npos;
}

std::size_t bytes_on_disk(const struct stat& status) { return 512 * status.st_blocks; }

// Over the key as well, so that an entry under another's name is a miss.
std::string checksum_of(const std::string& key, std::string_view bytes) {
  return base::sha256(key + base::sha256(bytes));
}

}  // namespace

std::filesystem::path Cache::default_folder() {
  return base::user_folder("KAFBENCH_CACHE", "XDG_CACHE_HOME", ".cache");
}

std::filesystem::path Cache::file_of(const std::string& key) const {
  return entries_ / key.substr(0, 2) / key.substr(2);
}

std::optional<std::string> Cache::find(const std::string& key) const {
  const int file = open(file_of(key).c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (file < 0) return std::nullopt;
  struct stat status {};
  fstat(file, &status);
  std::string entry(status.st_size, 0);
  const bool is_read = read(file, entry.data(), entry.size()) == status.st_size;
  futimens(file, nullptr);
  close(file);
  if (!is_read || entry.size() < checksum_length) return std::nullopt;
  std::string bytes = entry.substr(checksum_length);
  return entry.starts_with(checksum_of(key, bytes)) ? std::optional(std::move(bytes))
                                                    : std::nullopt;
}

std::error_code Cache::store(const std::string& key, std::string_view bytes) const {
  const std::filesystem::path path = file_of(key);
  const auto create = [&] {
    return open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  };
  std::error_code error;
  int file = create();
  if (file < 0 && errno == ENOENT) {
    std::filesystem::create_directories(path.parent_path(), error);
    if (error) return error;
    file = create();
  }
  if (file < 0) return {errno, std::generic_category()};
  const std::string entry = checksum_of(key, bytes).append(bytes);
  if (!base::write_all(file, entry)) error = {errno, std::generic_category()};
  if (close(file) != 0) error = {errno, std::generic_category()};
  if (error) unlink(path.c_str());
  return error;
}

template <class Visit>
void Cache::for_each_entry(const Visit& visit) const {
  std::error_code missing;
  for (const auto& folder : std::filesystem::directory_iterator(entries_, missing)) {
    if (!is_hexadecimal(folder, 2)) continue;
    for (const auto& file : std::filesystem::directory_iterator(folder, missing)) {
      struct stat status {};
      if (is_hexadecimal(file, checksum_length - 2) && lstat(file.path().c_str(), &status) == 0)
        visit(file.path(), status);
    }
  }
}

Cache::Size Cache::size() const {
  Size size;
  for_each_entry([&](const std::filesystem::path&, const struct stat& status) {
    size = {size.trials + 1, size.bytes + bytes_on_disk(status)};
  });
  return size;
}

std::size_t Cache::trim(std::size_t limit, const timespec& spared_since) const {
  struct Entry {
    std::pair<time_t, long> used;
    std::size_t bytes;
    std::string file;
  };
  std::vector<Entry> unspared;
  std::size_t total = 0;
  for_each_entry([&](const std::filesystem::path& file, const struct stat& status) {
    total += bytes_on_disk(status);
    const std::pair used(status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
    if (used < std::pair(spared_since.tv_sec, spared_since.tv_nsec))
      unspared.push_back({used, bytes_on_disk(status), file});
  });
  if (total <= limit) return total;
  std::ranges::sort(unspared, {}, &Entry::used);
  for (const Entry& entry : unspared) {
    if (total <= limit - limit / 10) break;
    if (unlink(entry.file.c_str()) == 0) total -= entry.bytes;
  }
  return total;
}

void Cache::clear() const {
  for_each_entry(
      [](const std::filesystem::path& file, const struct stat&) { std::filesystem::remove(file); });
  std::error_code missing;
  std::filesystem::remove(tally(), missing);
}

}  // namespace kafbench::workers
