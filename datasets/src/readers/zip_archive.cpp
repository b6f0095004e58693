#include "zip_archive.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <base/names.hpp>
#include <datasets/limits.hpp>
#include <datasets/table.hpp>

namespace kafbench::datasets {

ZipArchive::ZipArchive(std::string_view bytes, std::string complaint)
    : complaint_(std::move(complaint)) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  zip_t* opened = zip_open_from_source(source, ZIP_RDONLY, nullptr);
  if (opened == nullptr) {
    zip_source_free(source);
    fail("its zip archive is cut short or damaged");
  }
  archive_.reset(opened, zip_discard);
  for (zip_int64_t index = 0; index < zip_get_num_entries(opened, 0); ++index) {
    const char* written = zip_get_name(opened, index, 0);
    std::string name = written == nullptr ? "" : written;
    std::ranges::replace(name, '\\', '/');
    indices_[name.substr(name.starts_with('/') ? 1 : 0)] = index;
  }
}

std::vector<std::string> ZipArchive::names() const {
  std::vector<std::string> all;
  for (const auto& [name, index] : indices_) all.push_back(name);
  return all;
}

std::optional<std::size_t> ZipArchive::find(const std::string& name) const {
  if (indices_.contains(name)) return indices_.at(name);
  for (const auto& [own, index] : indices_) {
    if (base::lower_case(own) == base::lower_case(name)) return index;
  }
  return std::nullopt;
}

bool ZipArchive::contains(const std::string& name) const { return find(name).has_value(); }

std::string ZipArchive::read_whole(const std::string& name) const {
  std::string content;
  read(name, [&](std::string_view block) { content += block; });
  return content;
}

void ZipArchive::read(const std::string& name,
                      const std::function<void(std::string_view)>& consume) const {
  zip_stat_t declared{};
  if (const auto index = find(name);
      !index || zip_stat_index(archive_.get(), *index, 0, &declared) != 0)
    fail("it has no " + name);
  if (declared.size > limits::unpacked_bytes)
    fail(name + " unpacks to more than the limit of 4 GiB");
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
      zip_fopen_index(archive_.get(), declared.index, 0), zip_fclose);
  if (!file) fail(name + " is damaged or encrypted");
  std::string buffer(std::min<std::size_t>(declared.size + 1, 1 << 18), 0);
  std::size_t total = 0;
  while (const zip_int64_t count = zip_fread(file.get(), buffer.data(), buffer.size())) {
    total += static_cast<std::size_t>(count);
    if (count < 0 || total > declared.size) fail(name + " is damaged");
    consume({buffer.data(), static_cast<std::size_t>(count)});
  }
}

void ZipArchive::fail(std::string_view cause) const {
  throw DataError(fmt::format("{}: {}", complaint_, cause));
}

}  // namespace kafbench::datasets
