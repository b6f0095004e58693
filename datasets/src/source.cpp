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
  try {
    return std::make_shared<const Table>(system->simulate(*given, system_rows, seed, part));
  } catch (const DataError& error) {
    std::string message = error.what();
    if (part == Part::test) message += "\nThat was in the test set.";
    if (first_row > 0)
      message += fmt::format("\nRow 0 of the equations is row {} of the file.", first_row);
    throw DataError(message);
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
