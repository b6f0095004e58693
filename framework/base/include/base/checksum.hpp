#pragma once

#include <filesystem>
#include <string>

namespace kafbench::base {

/// In hexadecimal.
std::string sha256(std::string_view bytes);
/// Throws std::runtime_error, with the path, if it cannot be read.
std::string sha256_of_file(const std::filesystem::path& path);

}  // namespace kafbench::base
