#include <fmt/format.h>
#include <glob.h>

#include <algorithm>
#include <base/checksum.hpp>
#include <cstring>
#include <datasets/matching.hpp>
#include <datasets/recordings.hpp>
#include <utility>

namespace kafbench::datasets {
namespace {

std::string without_wildcards(const std::string& path) {
  std::string escaped;
  for (const char c : path) {
    if (std::strchr("*?[\\", c) != nullptr) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

// `table`, with the columns of `first` in their order. What is wrong with a column in any file
// becomes its fault in the first, where a suite will meet it if it uses that column.
Table aligned(const Table& table, const std::string& file, Table& first) {
  Table ordered;
  for (std::size_t i = 0; i < first.columns.size(); ++i) {
    Column& wanted = first.columns[i];
    const Column* found = find_namesake(table, wanted.name, i);
    Column column{.name = wanted.name,
                  .fault = fmt::format("{} has no column \"{}\"", file, wanted.name)};
    if (found != nullptr) column = *found;
    if (wanted.spelling.kind == Content::labels) renumber_labels(column, wanted.spelling);
    if (wanted.fault.empty()) wanted.fault = column.fault;
    column.values.resize(wanted.values.size(), no_value);
    ordered.columns.push_back(std::move(column));
  }
  return ordered;
}

void check_alike(const Table& table, const std::string& file, const Table& first,
                 const std::string& first_file) {
  if (table.rows() != first.rows()) {
    throw DataError(fmt::format(
        "{} has {} rows and {} has {}, but the runs of a dataset are averaged sample by sample; "
        "samples = N takes the first N rows of each",
        file, table.rows(), first_file, first.rows()));
  }
  // Without names, nothing shows which column is the extra one.
  if (first.columns[0].name == "1" && table.columns.size() != first.columns.size()) {
    throw DataError(fmt::format("{} has {} columns and {} has {}", file, table.columns.size(),
                                first_file, first.columns.size()));
  }
}

}  // namespace

std::vector<std::filesystem::path> find_files(const std::filesystem::path& folder,
                                              const std::string& name) {
  std::error_code ignored;
  if (name.find_first_of("*?[") == std::string::npos || exists(folder / name, ignored))
    return {folder / name};
  const std::filesystem::path pattern = std::filesystem::path(without_wildcards(folder)) / name;
  std::vector<std::filesystem::path> files;
  glob_t found{};
  if (glob(pattern.c_str(), GLOB_NOSORT, nullptr, &found) == 0)
    files.assign(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  std::erase_if(files, [&](const auto& path) { return is_directory(path, ignored); });
  if (files.empty()) throw DataError(fmt::format("no file matches {}", (folder / name).string()));
  std::ranges::sort(
      files, [](const auto& a, const auto& b) { return strverscmp(a.c_str(), b.c_str()) < 0; });
  return files;
}

Source join_recordings(std::vector<Source> runs) {
  Source source{.first_row = runs[0].first_row};
  Table first;
  std::map<std::string, std::string> by_checksum;
  for (Source& one : runs) {
    const std::string file = one.files[0];
    const SharedTable table = std::exchange(one.table, {})(0);
    source.files.insert(source.files.end(), one.files.begin(), one.files.end());
    if (source.recordings.empty()) {
      first = *table;
      first.remarks.clear();
    }
    check_alike(*table, file, first, source.files[0]);
    source.recordings.push_back(std::make_shared<const Table>(aligned(*table, file, first)));
    source.checksum += one.checksum;
    const std::string name = one.files[0].filename();
    for (const std::string& remark : table->remarks)
      first.remarks.push_back(fmt::format("{}: {}", name, remark));
    if (const auto [twin, is_new] = by_checksum.try_emplace(one.checksum, name); !is_new)
      first.remarks.push_back(
          fmt::format("{} is a copy of {}, so it is no new evidence.", name, twin->second));
  }
  source.checksum = base::sha256(source.checksum);
  source.recordings[0] = std::make_shared<const Table>(std::move(first));
  source.table = for_every_seed(source.recordings[0]);
  return source;
}

}  // namespace kafbench::datasets
