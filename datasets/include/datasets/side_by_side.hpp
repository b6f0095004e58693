// Several files as the columns of one table, such as what a loudspeaker played and what a
// microphone heard.
#pragma once

#include <datasets/source.hpp>

namespace kafbench::datasets {

struct KeyedSource {
  std::string key;
  Source source;  ///< of one file
};

/// The options for the file under one key. ReadOptions::keys name columns of the joined table.
ReadOptions options_beside(const std::string& key, ReadOptions options);

/// A file's only column takes its key, and several are KEY_NAME. Throws DataError if the files
/// differ in length or in their sample rate, or if two give a column the same name.
Source join_side_by_side(const std::vector<KeyedSource>& parts);

}  // namespace kafbench::datasets
