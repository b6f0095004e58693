#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <base/checksum.hpp>
#include <base/names.hpp>
#include <datasets/side_by_side.hpp>
#include <set>

namespace kafbench::datasets {
namespace {

std::string path_of(const KeyedSource& part) { return part.source.files[0]; }

void check_in_step(const std::vector<KeyedSource>& parts) {
  const KeyedSource* sound = nullptr;
  std::size_t fewest = SIZE_MAX;
  for (const KeyedSource& part : parts) {
    const SharedTable table = part.source.table(0);
    fewest = std::min(fewest, table->rows());
    if (table->sample_rate == 0) continue;
    if (sound == nullptr) sound = &part;
    if (const int rate = sound->source.table(0)->sample_rate; rate != table->sample_rate)
      throw DataError(
          fmt::format("{} is sampled at {} Hz and {} at {} Hz, so their rows are of different "
                      "times; resample one",
                      path_of(*sound), rate, path_of(part), table->sample_rate));
  }
  const std::size_t rows = parts[0].source.table(0)->rows();
  for (const KeyedSource& part : parts) {
    if (const std::size_t own = part.source.table(0)->rows(); own != rows)
      throw DataError(fmt::format(
          "{} has {} rows and {} has {}, but files side by side need the same number. "
          "If they start together, keep the rows [0, {}] of each, with rows or test_rows",
          path_of(parts[0]), rows, path_of(part), own, fewest - 1));
  }
}

void add_beside(const KeyedSource& part, Table& joined) {
  const SharedTable table = part.source.table(0);
  const std::string prefix = part.key + '_';
  for (Column column : table->columns) {
    for (std::string& alias : column.aliases) alias.insert(0, prefix);
    column.name = table->columns.size() == 1 ? part.key : prefix + column.name;
    column.is_unnamed = column.is_unnamed && table->columns.size() > 1;
    joined.columns.push_back(std::move(column));
  }
  for (const auto& [name, cause] : table->unread) joined.unread[prefix + name] = cause;
  for (const std::string& remark : table->remarks)
    joined.remarks.push_back(
        fmt::format("{}: {}", part.source.files[0].filename().string(), remark));
  joined.sample_rate = std::max(joined.sample_rate, table->sample_rate);
}

}  // namespace

ReadOptions options_beside(const std::string& key, ReadOptions options) {
  std::vector<std::string> own;
  for (const std::string& name : options.keys) {
    const std::string lower = base::lower_case(name);
    if (lower == base::lower_case(key)) own.emplace_back("1");
    if (lower.starts_with(base::lower_case(key) + '_')) own.push_back(name.substr(key.size() + 1));
  }
  options.keys = std::move(own);
  return options;
}

Source join_side_by_side(const std::vector<KeyedSource>& parts) {
  check_in_step(parts);
  Source source{.first_row = parts[0].source.first_row};
  Table joined;
  std::map<std::string, const KeyedSource*> owners;  // by a column's name
  std::map<std::string, std::string> keys;           // by a file's checksum
  std::set<std::string> contents;                    // whatever the order of the keys
  for (const KeyedSource& part : parts) {
    const std::size_t first = joined.columns.size();
    add_beside(part, joined);
    for (std::size_t i = first; i < joined.columns.size(); ++i) {
      const KeyedSource* owner = owners.try_emplace(joined.columns[i].name, &part).first->second;
      if (owner != &part)
        throw DataError(fmt::format(R"({} and {} both give a column "{}"; change a key)",
                                    path_of(*owner), path_of(part), joined.columns[i].name));
    }
    if (const auto [twin, is_new] = keys.try_emplace(part.source.checksum, part.key); !is_new)
      joined.remarks.push_back(
          fmt::format("The files {} and {} are the same.", twin->second, part.key));
    contents.insert(part.source.checksum + part.key);
    source.name += (source.name.empty() ? "" : " and ") + part.source.files[0].stem().string();
    source.files.push_back(part.source.files[0]);
  }
  check_shape(joined.rows(), joined.columns.size(), source.name);
  source.checksum = base::sha256(fmt::to_string(fmt::join(contents, "\n")));
  source.table = for_every_seed(std::make_shared<const Table>(std::move(joined)));
  return source;
}

}  // namespace kafbench::datasets
