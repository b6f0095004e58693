#pragma once

#include <ctime>
#include <filesystem>
#include <optional>
#include <string>
#include <system_error>

namespace kafbench::workers {

/// Finished trials, a file each, by a key made of all that determines them. An entry holds its own
/// checksum, so one that is damaged or half written is only a miss, and runs need no lock to share
/// a folder.
class Cache {
 public:
  explicit Cache(const std::filesystem::path& folder) : entries_(folder / "trials") {}

  /// $KAFBENCH_CACHE, or else kafbench/ in the user's XDG cache folder. Empty without a home.
  static std::filesystem::path default_folder();

  /// An entry that is found counts as used just now.
  [[nodiscard]] std::optional<std::string> find(const std::string& key) const;
  [[nodiscard]] std::error_code store(const std::string& key, std::string_view bytes) const;

  struct Size {
    std::size_t trials = 0;
    std::size_t bytes = 0;  ///< on the disk
  };
  [[nodiscard]] Size size() const;

  /// If the entries take over `limit` bytes, removes those that were used longest ago, until a
  /// tenth of that is free. It spares all that were used since `spared_since`. Returns the bytes
  /// left.
  [[nodiscard]] std::size_t trim(std::size_t limit, const timespec& spared_since) const;

  /// Where runs note what they add; see CacheLease.
  [[nodiscard]] std::filesystem::path tally() const { return entries_ / "tally"; }

  /// Removes the entries and their tally, and nothing else. Throws
  /// std::filesystem::filesystem_error.
  void clear() const;

 private:
  [[nodiscard]] std::filesystem::path file_of(const std::string& key) const;
  template <class Visit>
  void for_each_entry(const Visit& visit) const;

  std::filesystem::path entries_;
};

}  // namespace kafbench::workers
