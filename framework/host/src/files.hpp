#pragma once

#include <filesystem>

namespace kafbench::host {

/// The least possible time if the file is not there.
inline std::filesystem::file_time_type time_written(const std::filesystem::path& file) {
  std::error_code ignored;
  return std::filesystem::last_write_time(file, ignored);
}

}  // namespace kafbench::host
