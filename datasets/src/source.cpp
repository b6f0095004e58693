#include <datasets/files.hpp>
#include <datasets/source.hpp>

namespace kafbench::datasets {

Source open_file(const std::filesystem::path& path, const ReadOptions& options) {
  std::string bytes = read_bytes(path);
  Source source{.name = path.stem().string(), .checksum = sha256(bytes)};
  const auto table =
      std::make_shared<const Table>(read_table(std::move(bytes), path.string(), options));
  source.table = [table](std::uint64_t /*seed*/) { return SharedTable(table); };
  return source;
}

}  // namespace kafbench::datasets
