#include "used_files.hpp"

#include <algorithm>
#include <base/checksum.hpp>

#include "files.hpp"

namespace kafbench::host {

void UsedFiles::add(const Paths& paths) {
  for (const std::filesystem::path& path : paths) {
    if (!files_.contains(path)) files_[path] = {time_written(path), base::sha256_of_file(path)};
  }
}

Paths UsedFiles::paths() const {
  Paths paths;
  for (const auto& [path, version] : files_) paths.push_back(path);
  return paths;
}

bool UsedFiles::has_all(const Paths& paths) const {
  return std::ranges::all_of(paths, [&](const auto& path) { return files_.contains(path); });
}

std::string UsedFiles::checksum() const {
  std::string all;
  for (const auto& [path, version] : files_) all += path.filename().string() + version.checksum;
  return base::sha256(all);
}

std::filesystem::path UsedFiles::first_changed() const {
  for (const auto& [path, version] : files_) {
    if (time_written(path) != version.written &&
        (!is_regular_file(path) || base::sha256_of_file(path) != version.checksum))
      return path;
  }
  return {};
}

}  // namespace kafbench::host
