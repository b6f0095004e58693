#include <run/run_suite.hpp>

#include "commands.hpp"

namespace kafbench::cli {

ExitStatus slurm_task(const std::filesystem::path& folder, std::size_t pack) {
  workers::run_pack(folder, pack);
  return done;
}

}  // namespace kafbench::cli
