// Where and how trials run.
#pragma once

#include <filesystem>
#include <functional>
#include <host/child.hpp>
#include <results/csv.hpp>

namespace kafbench::workers {

inline constexpr std::size_t default_cache_limit = std::size_t{2} << 30;

struct SlurmOptions {
  std::filesystem::path program;  ///< kafbench, as the nodes find it
  std::filesystem::path folder;   ///< for the jobs' files, on a shared file system
  std::string partition;
  std::string time;  ///< for each task, as sbatch takes it
  std::vector<std::string> sbatch_options;
};

/// The callbacks may be empty.
struct Options {
  std::size_t jobs = 1;         ///< trials at once; with Slurm, 0 leaves that to the cluster
  host::Limits limits;          ///< for each trial; without `bytes`, host::default_memory_limit()
  std::filesystem::path cache;  ///< empty for none
  std::size_t cache_limit = default_cache_limit;  ///< in bytes
  /// Whether a full disk under the cache stops the run, as it should if the results need it too.
  bool needs_cache_disk = false;
  std::optional<SlurmOptions> slurm;

  std::function<void(std::size_t done, std::size_t total)> on_progress;
  std::function<void(const std::string& message)> on_message;
  std::function<void(const std::string& dataset, const std::string& label, std::size_t run,
                     const results::Predictions& predictions)>
      on_predictions;
};

/// Ctrl-C, or another request to end, came during a run. No trial is running any longer.
struct Interrupted {
  int signal;
};

/// What each of Slurm's tasks runs: one pack of trials from SlurmOptions::folder.
void run_pack(const std::filesystem::path& folder, std::size_t pack);

}  // namespace kafbench::workers
