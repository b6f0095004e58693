#pragma once

#include <map>
#include <set>
#include <workers/options.hpp>

namespace kafbench::workers {

/// Slurm's commands, for the jobs of one folder. They all have one name, by which they are found
/// again even after the program that submitted them has been killed.
class Cluster {
 public:
  /// Throws std::runtime_error if there is no Slurm to talk to.
  Cluster(const Options& options, const SlurmOptions& slurm);

  [[nodiscard]] std::size_t array_limit() const { return array_limit_; }

  /// Submits the packs from `first` on as one array. Returns sbatch's words if they say that the
  /// queue has no room for it, and throws std::runtime_error with them for any other refusal.
  std::optional<std::string> submit(std::size_t first, std::size_t count);

  /// Whether the user has no job of any name in the queue. False if Slurm did not answer.
  [[nodiscard]] bool user_has_no_jobs() const;

  struct Task {
    bool is_over;
    std::string state;
    std::string reason;  ///< why it waits
  };
  /// By pack. Slurm forgets a task some time after its end. Empty if Slurm did not answer.
  [[nodiscard]] std::optional<std::map<std::size_t, Task>> tasks() const;

  /// Returns false if Slurm did not answer.
  [[nodiscard]] bool cancel_all() const;
  [[nodiscard]] const std::string& job_name() const { return name_; }

 private:
  const Options& options_;
  const SlurmOptions& slurm_;
  std::string name_;
  std::size_t array_limit_ = SIZE_MAX;
  std::set<std::string> clusters_;  // that our jobs may be on; an empty name is the local one
  std::map<std::string, std::map<std::size_t, std::size_t>> first_packs_;  // by cluster and job id
};

/// What to tell the user of a task that waits for this reason. Empty if that is an ordinary wait.
std::string describe_wait(const std::string& reason);

/// A time limit as sbatch takes it. Empty if it is none, or is not of a form that Slurm documents.
std::optional<host::Seconds> parse_slurm_time(const std::string& text);

}  // namespace kafbench::workers
