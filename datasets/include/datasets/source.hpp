#pragma once

#include <cstdint>
#include <datasets/readers.hpp>
#include <filesystem>
#include <functional>
#include <memory>

namespace kafbench::datasets {

using SharedTable = std::shared_ptr<const Table>;

/// How a dataset is used where a suite does not say.
struct Defaults {
  std::string target;
  std::vector<std::string> inputs;
  std::size_t embedding = 0;  ///< 0 for data that is not a time series
  /// If not empty, a name for all the columns together. They are what is known one step before the
  /// default target, for an algorithm that models the system, and are given as they are.
  std::string group;
};

/// Where the tables of a dataset come from: a file, the catalogue or a generator.
struct Source {
  std::string name;
  std::string description;
  std::string credit;
  std::string checksum;  ///< SHA-256 of the file; empty for a generator
  Defaults defaults;

  /// The same columns, rows and gaps for every seed. A file ignores the seed.
  std::function<SharedTable(std::uint64_t seed)> table;
  /// The five published orders of the rows, if there are any and they were asked for.
  std::vector<SharedTable> shuffles;
  /// The first rows after each known change in the system.
  std::vector<std::size_t> changes;
};

/// For Source::table.
std::function<SharedTable(std::uint64_t)> for_every_seed(SharedTable table);

/// A file or a pipe, in any of the formats that readers.hpp reads.
Source open_file(const std::filesystem::path& path, const ReadOptions& options);

}  // namespace kafbench::datasets
