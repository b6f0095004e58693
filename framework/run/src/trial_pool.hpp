#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <future>
#include <mutex>
#include <run/trial.hpp>
#include <thread>

namespace kafbench::run {

/// Runs trials side by side. Results are handed over on the caller's thread, in the order of
/// submission, so that nothing computed from them depends on the number of workers.
class TrialPool {
 public:
  using Receiver = std::function<void(TrialResult)>;

  /// `on_progress` is called after each receiver.
  TrialPool(std::size_t workers, std::function<void()> on_progress);

  /// Waits for earlier trials if enough are queued, which bounds the memory that they hold.
  void submit(Trial trial, Receiver receiver);

  /// Waits until every result has been handed over.
  void drain();

 private:
  void work(const std::stop_token& stop);
  void deliver_oldest();

  std::function<void()> on_progress_;
  struct Pending {
    std::future<TrialResult> result;
    Receiver receiver;
    std::size_t samples;
  };
  std::deque<Pending> pending_;
  std::size_t pending_samples_ = 0;
  std::uint64_t last_seed_ = 0;

  std::mutex mutex_;
  std::condition_variable_any wake_;
  std::deque<std::packaged_task<TrialResult()>> queue_;
  std::vector<std::jthread> workers_;  // last, so that they stop before the rest goes
};

}  // namespace kafbench::run
