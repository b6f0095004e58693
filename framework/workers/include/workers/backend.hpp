#pragma once

#include <workers/options.hpp>

#include <workers/identity.hpp>

namespace kafbench::workers {

/// Is told that so many samples of a trial have taken so long. May be empty.
using OnPace = std::function<void(double samples, double seconds)>;

/// Work that is not in the cache.
struct Job {
  Work work;
  Identity identity;
  std::string key;  ///< empty without a cache
  OnPace on_pace;   ///< for while it runs, if the back end can see that

  [[nodiscard]] const host::Plugin* plugin() const { return task_of(work).plugin; }
};

/// Where trials run. It stores each in the cache as it finishes.
class Backend {
 public:
  virtual ~Backend() = default;

  virtual void submit(Job job) = 0;

  /// Whether it holds so much that take() should come before the next submit().
  [[nodiscard]] virtual bool is_full() const = 0;

  /// The encoded result of the oldest job that has not been taken. Waits for it.
  virtual std::string take() = 0;
};

/// `on_finished` is called for each job, in any order. `options` must outlive the back end.
std::unique_ptr<Backend> local_backend(const Options& options, std::function<void()> on_finished);
std::unique_ptr<Backend> slurm_backend(const Options& options, const SlurmOptions& slurm,
                                       std::function<void()> on_finished);

inline void tell(const Options& options, const std::string& message) {
  if (options.on_message) options.on_message(message);
}

}  // namespace kafbench::workers
