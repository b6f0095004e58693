#pragma once

#include <deque>

#include <workers/backend.hpp>
#include <workers/cache_lease.hpp>
#include <workers/interruption.hpp>

namespace kafbench::workers {

/// Gets each trial's result from the cache or a back end. Results are handed over in the order of
/// submission, so that nothing computed from them depends on where or when the trials ran.
class TrialPool {
 public:
  /// `options` must outlive it. `on_finished` is called for each trial, as soon as it has a result.
  TrialPool(const Options& options, std::function<void()> on_finished);

  /// Waits for earlier trials if enough are queued, which bounds the memory that they hold.
  /// `on_pace` hears of a trial that is not in the cache: as it ends, and before that if it is
  /// long.
  void submit(trial::Trial trial, std::function<void(trial::TrialResult)> receiver,
              const OnPace& on_pace = {});
  void submit(trial::Estimation estimation, std::function<void(trial::EstimationResult)> receiver);
  void submit(trial::Probe probe, std::function<void(trial::ProbeResult)> receiver);

  /// Waits until every result has been handed over.
  void drain();

  /// Drains, and then keeps the cache within its size. Nothing may be submitted after it.
  void finish();

  [[nodiscard]] std::size_t cached() const { return cached_; }

 private:
  using Receiver = std::function<void(std::string encoded, bool is_cached)>;
  struct Pending {
    Receiver receiver;
    std::optional<std::string> cached;
  };

  void submit_work(Work work, Receiver receiver, const OnPace& on_pace = {});
  void deliver_oldest();

  const Options& options_;
  std::function<void()> on_finished_;
  InterruptionScope interruption_;
  CacheLease lease_;
  std::unique_ptr<Backend> backend_;
  Identifier identifier_;
  std::deque<Pending> pending_;
  std::size_t pending_bytes_ = 0;
  std::size_t cached_ = 0;
};

}  // namespace kafbench::workers
