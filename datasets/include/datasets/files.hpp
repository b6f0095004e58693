// The bytes and the text of files.
#pragma once

#include <filesystem>
#include <iosfwd>
#include <string>
#include <string_view>

namespace kafbench::datasets {

/// Throws DataError for a file that cannot be opened, or is past the limit.
std::ifstream open_input(const std::filesystem::path& path);

/// The whole file. Throws DataError.
std::string read_bytes(const std::filesystem::path& path);

/// Converts to UTF-8 with "\n" line ends and no byte-order mark. Reads UTF-16 and UTF-32 by their
/// marks, and what is not UTF-8 as Windows-1252. `origin` names the file in a DataError.
std::string decode_text(const std::string& bytes, std::string_view origin);

}  // namespace kafbench::datasets
