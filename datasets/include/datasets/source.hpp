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
  std::string bundle;
};

class System;

/// Where the tables of a dataset come from: files, the catalogue, a generator or a function, with
/// any equations on top; or equations alone.
struct Source {
  std::string name;
  std::string description;
  std::string credit;
  std::string checksum;  ///< SHA-256 of the file; empty for a generator
  Defaults defaults;

  /// Before the equations. It has the same columns and rows for every seed; a file ignores that.
  std::function<SharedTable(std::uint64_t seed)> table;
  /// The five published orders of the rows, if there are any and they were asked for.
  std::vector<SharedTable> shuffles;
  /// The first rows after each known change in the system.
  std::vector<std::size_t> changes;
  /// If there are several files: a table for each repetition, all of one shape.
  std::vector<SharedTable> recordings;
  std::shared_ptr<System> system;  ///< may be null
  std::size_t system_rows = 0;
  std::vector<std::filesystem::path> files;  ///< that it was read from
  std::size_t first_row = 0;  ///< of the file's data, which is the first of its tables
  Part part = Part::training;

  /// The whole table of one repetition. Throws DataError.
  [[nodiscard]] SharedTable draw(std::uint64_t seed, std::size_t repetition) const;
  /// One of the tables above, with the columns that the equations add.
  [[nodiscard]] SharedTable completed(SharedTable given, std::uint64_t seed) const;
};

/// For Source::table.
std::function<SharedTable(std::uint64_t)> for_every_seed(SharedTable table);

/// A file or a pipe, in any of the formats that readers.hpp reads.
Source open_file(const std::filesystem::path& path, const ReadOptions& options);

}  // namespace kafbench::datasets
