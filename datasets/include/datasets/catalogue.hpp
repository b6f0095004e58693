// The public datasets that a suite can ask for by name. Their files are not part of kafbench.
#pragma once

#include <datasets/source.hpp>

namespace kafbench::datasets {

struct PublishedFile {
  std::string path;  ///< below the data directory
  std::string url;
  std::string checksum;
};

struct CatalogueEntry {
  std::string name;
  std::string description;
  std::string credit;  ///< with the licence
  std::string path;    ///< below the data directory
  std::string url;
  std::string checksum;
  Defaults defaults;
  std::vector<std::string> shuffle_sheets;
  /// For a file with a layout of its own, which other editions share. Otherwise null.
  Table (*read)(const std::filesystem::path& path) = nullptr;
  std::vector<std::string> missing;  ///< the file's codes for a missing value
  std::size_t idle_rows = 0;  ///< at its start, which are left out unless a suite chooses rows
  /// If it was published in several files: those after the first, and what makes one table of all.
  std::vector<PublishedFile> more_files;
  Table (*join)(const std::vector<Table>& tables) = nullptr;

  /// The first, and any others.
  [[nodiscard]] std::vector<PublishedFile> files() const;
};

/// entries.cpp lists them.
const std::vector<CatalogueEntry>& catalogue();

bool is_downloaded(const CatalogueEntry& entry, const std::filesystem::path& data_directory);

/// Reads an entry's files from the data directory, and checks that they are the published ones. If
/// one is not there, the DataError says where to get it.
Source open_catalogued(const CatalogueEntry& entry, const std::filesystem::path& data_directory,
                       const ReadOptions& options, bool with_shuffles);

/// Another edition of an entry that has its own reader.
Source open_edition(const CatalogueEntry& entry, const std::filesystem::path& path);

/// Leaves the entry's idle rows out of either of those. Rows then count from the first that stays.
void drop_idle_rows(const CatalogueEntry& entry, Source& source);

/// $KAFBENCH_DATA, or else kafbench/ in the user's XDG data folder.
std::filesystem::path default_data_directory();

}  // namespace kafbench::datasets
