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
    // Like real numbers, they are no labels or dates, and the first file's fault says so.
    if (wanted.spelling.kind != Content::numbers && column.is_complex()) column = {wanted.name};
    if (wanted.spelling.kind == Content::labels) renumber_labels(column, wanted.spelling);
    if (wanted.fault.empty()) wanted.fault = column.fault;
    column.values.resize(wanted.values.size(), no_value);
    ordered.columns.push_back(std::move(column));
  }
  return ordered;
}

// A column that is complex in one run is so in all, since they are runs of one experiment.
void share_complex_columns(std::vector<Table>& tables) {
  for (std::size_t i = 0; i < tables[0].columns.size(); ++i) {
    const auto is_complex = [&](const Table& table) { return table.columns[i].is_complex(); };
    if (std::ranges::none_of(tables, is_complex)) continue;
    for (Table& table : tables) make_complex(table.columns[i]);
  }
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
  std::vector<Table> tables;
  std::map<std::string, std::string> by_checksum;
  for (Source& one : runs) {
    const std::string file = one.files[0];
    const SharedTable table = std::exchange(one.table, {})(0);
    source.files.insert(source.files.end(), one.files.begin(), one.files.end());
    if (tables.empty()) {
      first = *table;
      first.remarks.clear();
    }
    check_alike(*table, file, first, source.files[0]);
    tables.push_back(aligned(*table, file, first));
    source.checksum += one.checksum;
    const std::string name = one.files[0].filename();
    for (const std::string& remark : table->remarks)
      first.remarks.push_back(fmt::format("{}: {}", name, remark));
    if (const auto [twin, is_new] = by_checksum.try_emplace(one.checksum, name); !is_new)
      first.remarks.push_back(
          fmt::format("{} is a copy of {}, so it is no new evidence.", name, twin->second));
  }
  source.checksum = base::sha256(source.checksum);
  tables[0] = std::move(first);
  share_complex_columns(tables);
  for (Table& table : tables)
    source.recordings.push_back(std::make_shared<const Table>(std::move(table)));
  source.table = for_every_seed(source.recordings[0]);
  return source;
}

}  // namespace kafbench::datasets
