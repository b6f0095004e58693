// Bytes, text and checksums of files.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace kafbench::datasets {

/// The whole file. Throws DataError.
std::string read_bytes(const std::filesystem::path& path);

/// Converts to UTF-8 with "\n" line ends and no byte-order mark. Reads UTF-16 and UTF-32 by their
/// marks, and what is not UTF-8 as Windows-1252. `origin` names the file in a DataError.
std::string decode_text(std::string bytes, std::string_view origin);

/// In hexadecimal.
std::string sha256(std::string_view bytes);

}  // namespace kafbench::datasets
