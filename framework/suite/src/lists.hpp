// { file = "path.mat" }, where a suite takes a list of numbers.
#pragma once

#include <filesystem>
#include <settings/node.hpp>
#include <suite/suite.hpp>

namespace kafbench::suite {

/// What has been read for such lists.
struct ListFiles {
  std::vector<std::filesystem::path> paths;
  std::vector<std::string> remarks;  ///< sentences on what their readers passed over
  std::vector<std::string> credits;  ///< of the public ones

  void record_in(Dataset& dataset) const;
};

/// `file`, `column`, and the keys on how to read a file.
settings::Node::Names list_file_keys();

/// The value of `column`, which may be a number from 1.
std::string column_name(const Node& column);

/// Whether it is a table with `file`, and else only with `column` and keys on how to read that.
bool names_list_file(const settings::Node& value);

/// Whether a list may be complex. Its items are then texts such as "1-2j", for complex_in().
enum class ListItems { real, complex };

/// The list that such a table stands for, under its key and in its place. The file is found from
/// `folder`. `read` may be null. Throws settings::SettingError.
settings::Node read_list_file(const settings::Node& value, const std::filesystem::path& folder,
                              ListFiles* read = nullptr, ListItems kind = ListItems::real);

/// The same for { name = "acoustic-paths", column = "primary" }, a column of a public dataset.
bool names_public_list(const settings::Node& value);
settings::Node read_public_list(const settings::Node& value,
                                const std::filesystem::path& data_directory, ListFiles& read);

/// A table such as `constants` or `params`, with the list in place of each such value in it, at any
/// depth. The table itself is never taken for one, so it may have a key that is called `file`.
settings::Node with_lists_from_files(const settings::Node& table,
                                     const std::filesystem::path& folder,
                                     ListFiles* read = nullptr);

}  // namespace kafbench::suite
