#include "files.hpp"

#include <fmt/format.h>

#include <base/names.hpp>
#include <datasets/limits.hpp>
#include <datasets/recordings.hpp>
#include <datasets/side_by_side.hpp>
#include <utility>

namespace kafbench::suite {

using settings::Node;

datasets::ReadOptions read_options(const Node& node) {
  datasets::ReadOptions options{.sheet = node.text("sheet"), .header = node.boolean("header")};
  if (const Node* decimal = node.find("decimal"))
    options.decimal = ".,"[decimal->choice({".", ","})];
  if (const Node* separator = node.find("separator"))
    options.separator = ",;\t |"[separator->choice({",", ";", "\t", " ", "|"})];
  options.amounts = node.boolean("amounts").value_or(false);
  options.skip_rows = node.integer("skip_rows", 0, 1'000'000).value_or(0);
  if (const Node* dates = node.find("dates"))
    options.dates = static_cast<datasets::DateOrder>(
        dates->choice({datasets::date_order_names.begin(), datasets::date_order_names.end()}));
  for (const Node* code : node.items("missing"))
    options.missing.push_back(code->is_number() ? fmt::to_string(code->number()) : code->text());
  for (const Node* key : node.items("group"))
    options.keys.push_back(key->is_number() ? fmt::to_string(key->number()) : key->text());
  return options;
}

datasets::RowRange read_row_range(const Node& node) {
  const std::vector<const Node*> ends = node.items();
  if (!node.is_list() || ends.size() != 2)
    node.fail(fmt::format(
        "{0} needs its first row and its last, counted from 0, as in {0} = [0, 399]", node.key()));
  const datasets::RowRange range{ends[0]->integer(0, datasets::limits::cells),
                                 ends[1]->integer(0, datasets::limits::cells)};
  if (range.last < range.first)
    node.fail(fmt::format("{} ends at {}, before its first row, {}", node.key(), range.last,
                          range.first));
  return range;
}

Cut Cut::of(const Node* rows, const Node* samples) {
  Cut cut{.rows_node = rows, .count_node = samples};
  if (rows != nullptr) cut.rows = read_row_range(*rows);
  if (samples != nullptr) cut.count = samples->integer(2, datasets::limits::cells);
  return cut;
}

void Cut::apply(datasets::Source& source) const {
  const Node* asking = rows_node;
  try {
    if (rows) {
      const std::size_t last = rows->last == to_the_end ? source.table(0)->rows() - 1 : rows->last;
      if (last < rows->first)
        asking->fail(
            fmt::format("{} leaves no rows of {} to train on", asking->key(), source.name));
      datasets::keep_rows(source, {rows->first, last});
    }
    asking = count_node;
    if (rows && count > source.table(0)->rows())
      asking->fail(fmt::format("samples is more than the {} rows that are kept of {}",
                               source.table(0)->rows(), source.name));
    if (count) datasets::keep_first_rows(source, *count);
  } catch (const datasets::DataError& error) {
    asking->fail(error.what());
  }
}

datasets::Source Shelf::open_one(const std::filesystem::path& path,
                                 const datasets::ReadOptions& options, const Cut& cut) {
  const auto [first, end] = whole_.equal_range(path);
  auto kept =
      std::find_if(first, end, [&](const auto& one) { return one.second.first == options; });
  if (kept == end)
    kept = whole_.emplace(path, std::pair(options, datasets::open_file(path, options)));
  datasets::Source source = kept->second.second;
  const std::string name = std::exchange(source.name, path.string());
  cut.apply(source);
  source.name = name;
  return source;
}

datasets::Source Shelf::open_beside(const Node& files, const std::filesystem::path& folder,
                                    const datasets::ReadOptions& options, const Cut& cut) {
  std::vector<datasets::KeyedSource> parts;
  for (const Node* file : files.members_as_written()) {
    if (base::trim(file->key()).empty())
      file->fail("each file needs a key, which names its columns");
    if (!file->is_text())
      file->fail_expecting("the name of one file", fmt::format("{}.{}", files.key(), file->key()));
    parts.push_back({file->key(), open_one(folder / file->text(),
                                           datasets::options_beside(file->key(), options), cut)});
  }
  if (parts.empty())
    files.fail(
        fmt::format(R"({0} is empty; write such as {0} = {{ far = "far.wav", mic = "mic.wav" }})",
                    files.key()));
  return datasets::join_side_by_side(parts);
}

datasets::Source Shelf::open(const Node& files, const std::filesystem::path& folder,
                             const datasets::ReadOptions& options, const Cut& cut) {
  std::vector<datasets::Source> runs;
  for (const Node* item : files.items()) {
    if (item->is_table()) {
      runs.push_back(open_beside(*item, folder, options, cut));
      continue;
    }
    for (const std::filesystem::path& path : datasets::find_files(folder, item->text()))
      runs.push_back(open_one(path, options, cut));
  }
  if (runs.empty()) files.fail_expecting("a file, a pattern or a list of them");
  if (runs.size() == 1) return runs[0];

  const Node& first = *files.items()[0];
  std::string name =
      first.is_table() ? runs[0].name : std::filesystem::path(first.text()).stem().string();
  if (name == "*") name = absolute(runs[0].files[0]).lexically_normal().parent_path().filename();
  const std::string description =
      fmt::format("A run for each of {} {}files, from {} to {}.", runs.size(),
                  first.is_table() ? "sets of " : "", runs.front().files[0].filename().string(),
                  runs.back().files[0].filename().string());
  datasets::Source source = datasets::join_recordings(std::move(runs));
  source.name = name;
  source.description = description;
  return source;
}

void record_files(const Node& files, results::Origin& origin) {
  const Node& first = *files.items()[0];
  if (!first.is_table()) {
    origin.keys[files.key()] = first.text();
    return;
  }
  for (const Node& file : first.members())
    origin.keys[files.key() + '.' + file.key()] = file.text();
}

std::string describe_rows(const datasets::Source& source) {
  return fmt::format("{} to {}", source.first_row, source.first_row + source.table(0)->rows() - 1);
}

}  // namespace kafbench::suite
