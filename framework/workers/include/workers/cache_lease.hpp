#pragma once

#include <workers/cache.hpp>

namespace kafbench::workers {

/// One run's hold on the cache, which keeps the cache within its size.
///
/// Nobody can tell which entries a running suite has yet to ask for, since its tuning decides that.
/// So nothing is removed while any run holds a lease, and the last to finish trims the cache.
///
/// To measure a large cache takes longer than a small run, above all over a network. So runs add up
/// what they store in a tally, and the entries are visited only when that passes the limit.
class CacheLease {
 public:
  /// It does nothing if the folder is empty or cannot be written.
  CacheLease(const std::filesystem::path& folder, std::size_t limit);
  CacheLease(const CacheLease&) = delete;
  CacheLease& operator=(const CacheLease&) = delete;
  ~CacheLease();

  /// Notes a new entry with so many bytes.
  void count(std::size_t bytes);

  /// Trims the cache, unless another run is using it. What this one used is spared. Returns whether
  /// that leaves it over the limit.
  bool finish();

 private:
  void write_tally();
  [[nodiscard]] std::optional<std::size_t> read_tally() const;

  Cache cache_;
  std::size_t limit_;
  int tally_ = -1;    // which is also what runs lock
  timespec start_{};  // by the disk's clock
  std::size_t untold_ = 0;
};

}  // namespace kafbench::workers
