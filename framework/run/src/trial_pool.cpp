#include "trial_pool.hpp"

namespace kafbench::run {

TrialPool::TrialPool(std::size_t workers, std::function<void()> on_progress)
    : on_progress_(std::move(on_progress)) {
  for (std::size_t i = 0; i < workers; ++i) {
    workers_.emplace_back([this](const std::stop_token& stop) { work(stop); });
  }
}

void TrialPool::submit(Trial trial, Receiver receiver) {
  std::packaged_task<TrialResult()> task([owned = std::move(trial)] { return run_trial(owned); });
  pending_.emplace_back(task.get_future(), std::move(receiver));
  {
    const std::lock_guard lock(mutex_);
    queue_.push_back(std::move(task));
  }
  wake_.notify_one();
  if (pending_.size() > 16 * workers_.size()) deliver_oldest();
}

void TrialPool::drain() {
  while (!pending_.empty()) deliver_oldest();
}

void TrialPool::deliver_oldest() {
  auto [result, receiver] = std::move(pending_.front());
  pending_.pop_front();
  receiver(result.get());
  on_progress_();
}

void TrialPool::work(const std::stop_token& stop) {
  while (true) {
    std::unique_lock lock(mutex_);
    wake_.wait(lock, stop, [this] { return !queue_.empty(); });
    if (stop.stop_requested()) return;
    auto task = std::move(queue_.front());
    queue_.pop_front();
    lock.unlock();
    task();
  }
}

}  // namespace kafbench::run
