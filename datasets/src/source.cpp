#include <datasets/files.hpp>
#include <datasets/source.hpp>

#include "formats.hpp"
#include "mat_file.hpp"

namespace kafbench::datasets {

std::function<SharedTable(std::uint64_t)> for_every_seed(SharedTable table) {
  return [kept = std::move(table)](std::uint64_t /*seed*/) { return kept; };
}

Source open_file(const std::filesystem::path& path, const ReadOptions& options) {
  std::string bytes = read_bytes(path);
  Source source{.name = path.stem().string(), .checksum = sha256(bytes)};
  source.table = for_every_seed(std::make_shared<const Table>(
      is_mat_file(bytes) ? read_mat_table(path)
                         : read_table(std::move(bytes), path.string(), options)));
  return source;
}

}  // namespace kafbench::datasets
