#include "used_files.hpp"

#include <algorithm>
#include <base/checksum.hpp>

#include <sstream>
#include "files.hpp"

#include "interpreter.hpp"

namespace kafbench::host {

namespace {

// Empty if it cannot be read.
std::string checksum_or_none(const std::filesystem::path& path) try {
  return is_regular_file(path) ? base::sha256_of_file(path) : "";
} catch (const std::runtime_error&) {
  return "";
}

}  // namespace

void UsedFiles::add(const Paths& paths) {
  for (const std::filesystem::path& path : paths) {
    if (!has(path)) files_[path] = {time_written(path), checksum_or_none(path)};
  }
}

void UsedFiles::add(const FileVersions& versions) {
  for (const auto& [path, checksum] : versions) files_[path] = {std::nullopt, checksum};
}

FileVersions UsedFiles::versions() const {
  FileVersions all;
  for (const auto& [path, version] : files_) all[path] = version.checksum;
  return all;
}

Paths UsedFiles::paths() const {
  Paths paths;
  for (const auto& [path, version] : files_) {
    if (!version.checksum.empty()) paths.push_back(path);
  }
  return paths;
}

std::string UsedFiles::checksum() const {
  std::string all;
  for (const std::filesystem::path& path : paths())
    all += path.filename().string() + files_[path].checksum;
  return all.empty() ? "" : base::sha256(all);
}

std::filesystem::path UsedFiles::first_changed() const {
  for (auto& [path, version] : files_) {
    const auto written = time_written(path);
    if (written != version.written && checksum_or_none(path) != version.checksum) return path;
    version.written = written;
  }
  return {};
}

Paths files_in_use(Interpreter& interpreter, const Source& source) {
  std::istringstream text(interpreter.ask(Request::files).text);
  Paths answer;
  for (std::string path; std::getline(text, path, '\0');) answer.emplace_back(path);
  return dialect_of(source.language).used_files(source, answer);
}

}  // namespace kafbench::host
