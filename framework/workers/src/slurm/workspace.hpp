#pragma once

#include "cluster.hpp"
#include "spool.hpp"

namespace kafbench::workers {

/// A run's hold on its Spool and its jobs. It takes over from a run that was killed, by cancelling
/// what that left in the queue. At its end it cancels its own jobs and removes the folder.
class Workspace {
 public:
  Workspace(const Options& options, const SlurmOptions& slurm, const Cluster& cluster);
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace();

  [[nodiscard]] const Spool& spool() const { return spool_; }

  /// Writes the job, and its data if that is new.
  Offset add_order(std::size_t number, const Job& job);
  [[nodiscard]] Order read_order(Offset offset);

  /// Returns the pack's number. Those of one Workspace follow one another.
  std::size_t add_pack(const std::vector<Offset>& orders);

 private:
  const Options& options_;
  const Cluster& cluster_;
  std::filesystem::path folder_;
  Spool spool_;
  int lock_;
  std::unique_ptr<RecordWriter> orders_;
  Identifier identifier_;
  std::size_t next_pack_;
};

}  // namespace kafbench::workers
