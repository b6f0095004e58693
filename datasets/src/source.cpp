#include <fmt/format.h>

#include <base/checksum.hpp>
#include <datasets/equations.hpp>
#include <datasets/files.hpp>
#include <datasets/source.hpp>
#include <fstream>

namespace kafbench::datasets {

std::function<SharedTable(std::uint64_t)> for_every_seed(SharedTable table) {
  return [kept = std::move(table)](std::uint64_t /*seed*/) { return kept; };
}

SharedTable Source::draw(std::uint64_t seed, std::size_t repetition) const {
  return completed(recordings.empty() ? table(seed) : recordings[repetition % recordings.size()],
                   seed);
}

SharedTable Source::completed(SharedTable given, std::uint64_t seed) const {
  if (!system) return given;
  return std::make_shared<const Table>(system->simulate(*given, system_rows, seed));
}

void keep_first_rows(Source& source, std::size_t rows) {
  const auto cut = [&](const SharedTable& whole) {
    if (whole->rows() < rows)
      throw DataError(fmt::format("{} has only {} rows", source.name, whole->rows()));
    Table part = *whole;
    for (Column& column : part.columns) column.values.resize(std::min(rows, column.values.size()));
    return std::make_shared<const Table>(std::move(part));
  };
  source.table = for_every_seed(cut(source.table(0)));
  for (auto* tables : {&source.shuffles, &source.recordings}) {
    for (SharedTable& table : *tables) table = cut(table);
  }
}

Source open_file(const std::filesystem::path& path, const ReadOptions& options) {
  Source source{.name = path.stem().string(), .files = {path}};
  Table table;
  if (std::error_code ignored; std::filesystem::is_regular_file(path, ignored)) {
    table = read_file(path, options);
    source.checksum = base::sha256_of_file(path);
  } else {  // a pipe can be read only once
    const std::string bytes = read_bytes(path);
    table = read_table(bytes, path.string(), options);
    source.checksum = base::sha256(bytes);
  }
  source.table = for_every_seed(std::make_shared<const Table>(std::move(table)));
  return source;
}

}  // namespace kafbench::datasets
