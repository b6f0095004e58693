// The files that `file` or `test_file` names: one, one for each run, or several side by side.
#pragma once

#include <datasets/rows.hpp>
#include <results/origin.hpp>
#include <settings/node.hpp>

namespace kafbench::suite {

/// From the keys of a table that say how a file is read.
datasets::ReadOptions read_options(const settings::Node& node);

/// From [first, last].
datasets::RowRange read_row_range(const settings::Node& node);

/// The rows that are kept of each file: a range, and then the first so many of those.
struct Cut {
  static constexpr std::size_t to_the_end = SIZE_MAX;

  /// Either may be null.
  static Cut of(const settings::Node* rows, const settings::Node* samples);
  /// Fails at the key that asks for more rows than there are.
  void apply(datasets::Source& source) const;

  std::optional<datasets::RowRange> rows;
  std::optional<std::size_t> count;
  const settings::Node* rows_node = nullptr;
  const settings::Node* count_node = nullptr;
};

/// Reads each file of a dataset once, though its test set and each point of a sweep ask again.
class Shelf {
 public:
  /// Throws datasets::DataError.
  datasets::Source open(const settings::Node& files, const std::filesystem::path& folder,
                        const datasets::ReadOptions& options, const Cut& cut);

 private:
  datasets::Source open_one(const std::filesystem::path& path, const datasets::ReadOptions& options,
                            const Cut& cut);
  datasets::Source open_beside(const settings::Node& files, const std::filesystem::path& folder,
                               const datasets::ReadOptions& options, const Cut& cut);

  std::multimap<std::filesystem::path, std::pair<datasets::ReadOptions, datasets::Source>> whole_;
};

/// Keeps what the suite calls them, under the node's key. Of a list, that is the first.
void record_files(const settings::Node& files, results::Origin& origin);

/// Those of its file that a source holds, such as "400 to 499".
std::string describe_rows(const datasets::Source& source);

}  // namespace kafbench::suite
