#include <fmt/format.h>

#include <reports/wording.hpp>
#include <workers/cache.hpp>

#include "commands.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

std::string describe_size(const workers::Cache& cache) {
  const auto [trials, bytes] = cache.size();
  return fmt::format("{} trial{}, {}", reports::grouped(static_cast<double>(trials)),
                     trials == 1 ? "" : "s", reports::memory_size(static_cast<double>(bytes)));
}

std::filesystem::path required_cache(const std::filesystem::path& chosen) {
  std::filesystem::path folder = cache_directory(chosen);
  if (folder.empty())
    throw std::invalid_argument("there is no cache without $HOME, $KAFBENCH_CACHE or --cache-dir");
  return folder;
}

}  // namespace

std::filesystem::path cache_directory(const std::filesystem::path& chosen) {
  return chosen.empty() ? workers::Cache::default_folder() : chosen;
}

ExitStatus cache_show(const std::filesystem::path& chosen) {
  const std::filesystem::path folder = required_cache(chosen);
  print_line(fmt::format("{}: {}", folder.string(), describe_size(workers::Cache(folder))));
  return done;
}

ExitStatus cache_clear(const std::filesystem::path& chosen) {
  const std::filesystem::path folder = required_cache(chosen);
  const workers::Cache cache(folder);
  const std::string size = describe_size(cache);
  cache.clear();
  print_line(fmt::format("{}: removed {}", folder.string(), size));
  return done;
}

}  // namespace kafbench::cli
