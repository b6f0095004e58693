#include <fmt/format.h>

#include <algorithm>
#include <base/checksum.hpp>
#include <base/folders.hpp>
#include <base/names.hpp>
#include <base/shell.hpp>
#include <cstdlib>
#include <datasets/catalogue.hpp>
#include <datasets/files.hpp>
#include <datasets/rows.hpp>
#include <future>

namespace kafbench::datasets {
namespace {

std::string checked_bytes(const CatalogueEntry& entry, const PublishedFile& file,
                          const std::filesystem::path& data_directory) {
  const std::string path = (data_directory / file.path).string();
  const std::string remedy = fmt::format(
      "Run\n  kafbench data fetch {}{}\nor download\n  {}\nby hand, to\n  {}", entry.name,
      data_directory == default_data_directory()
          ? ""
          : " --data-dir " + base::shell_word(data_directory.string()),
      file.url, path);
  if (std::error_code ignored; !std::filesystem::exists(path, ignored))
    throw DataError(fmt::format("the {} data is not here. {}", entry.name, remedy));
  std::string bytes = read_bytes(path);
  if (base::sha256(bytes) != file.checksum) {
    throw DataError(fmt::format("{} is not the published {} file, for its checksum differs. {}",
                                path, entry.name, remedy));
  }
  return bytes;
}

}  // namespace

std::vector<PublishedFile> CatalogueEntry::files() const {
  std::vector<PublishedFile> all{{path, url, checksum}};
  all.insert(all.end(), more_files.begin(), more_files.end());
  return all;
}

bool is_downloaded(const CatalogueEntry& entry, const std::filesystem::path& data_directory) {
  return std::ranges::all_of(entry.files(), [&](const PublishedFile& file) {
    std::error_code ignored;
    return std::filesystem::exists(data_directory / file.path, ignored);
  });
}

Source open_catalogued(const CatalogueEntry& entry, const std::filesystem::path& data_directory,
                       const ReadOptions& options, bool with_shuffles) {
  const std::vector<PublishedFile> files = entry.files();
  std::vector<std::string> contents;
  for (const PublishedFile& file : files)
    contents.push_back(checked_bytes(entry, file, data_directory));
  const auto read = [&](ReadOptions chosen) {
    chosen.missing.insert(chosen.missing.end(), entry.missing.begin(), entry.missing.end());
    std::vector<Table> tables;
    for (std::size_t i = 0; i < files.size(); ++i) {
      const std::string path = (data_directory / files[i].path).string();
      if (entry.read != nullptr) {
        tables.push_back(entry.read(path));
      } else {
        // A MAT-file can be read only by its path.
        tables.push_back(base::lower_case(path).ends_with(".mat")
                             ? read_file(path, chosen)
                             : read_table(contents[i], path, chosen));
      }
    }
    return std::make_shared<const Table>(entry.join != nullptr ? entry.join(tables)
                                                               : std::move(tables[0]));
  };
  Source source{entry.name, entry.description, entry.credit, entry.checksum, entry.defaults};
  for (const PublishedFile& file : entry.more_files)
    source.checksum = base::sha256(source.checksum + file.checksum);
  if (with_shuffles && !options.sheet) {
    std::vector<std::future<SharedTable>> sheets;
    for (const std::string& sheet : entry.shuffle_sheets) {
      ReadOptions of_sheet = options;
      of_sheet.sheet = sheet;
      sheets.push_back(std::async(read, of_sheet));
    }
    for (auto& sheet : sheets) source.shuffles.push_back(sheet.get());
  }
  source.table = for_every_seed(source.shuffles.empty() ? read(options) : source.shuffles[0]);
  return source;
}

Source open_edition(const CatalogueEntry& entry, const std::filesystem::path& path) {
  const auto table = std::make_shared<const Table>(entry.read(path));
  Source source{
      .name = entry.name, .checksum = base::sha256_of_file(path), .defaults = entry.defaults};
  if (source.checksum == entry.checksum) source.credit = entry.credit;
  source.table = for_every_seed(table);
  return source;
}

void drop_idle_rows(const CatalogueEntry& entry, Source& source) {
  if (entry.idle_rows == 0) return;
  keep_rows(source, {entry.idle_rows, source.table(0)->rows() - 1});
  source.first_row = 0;
}

std::filesystem::path default_data_directory() {
  return base::user_folder("KAFBENCH_DATA", "XDG_DATA_HOME", ".local/share");
}

}  // namespace kafbench::datasets
