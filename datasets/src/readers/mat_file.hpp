#pragma once

#include <filesystem>
#include <string_view>

#include "variables.hpp"

namespace kafbench::datasets {

/// Of version 4, 5 or 7.3, by its first 128 bytes.
bool is_mat_file(std::string_view start);

enum class Structs { named, read };

/// Every variable, by name. Throws DataError.
Variables read_mat_file(const std::filesystem::path& path, Structs structs);

}  // namespace kafbench::datasets
