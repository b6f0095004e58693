#include "trial_pool.hpp"

namespace kafbench::run {

TrialPool::TrialPool(std::size_t workers, std::function<void()> on_progress)
    : on_progress_(std::move(on_progress)) {
  for (std::size_t i = 0; i < workers; ++i) {
    workers_.emplace_back([this](const std::stop_token& stop) { work(stop); });
  }
}

void TrialPool::submit(Trial trial, Receiver receiver) {
  // A trial may keep alive its run's table and order, and all of its predictions.
  const bool is_new_run = pending_.empty() || trial.seed != last_seed_;
  last_seed_ = trial.seed;
  const std::size_t held = is_new_run || trial.keep_predictions ? trial.samples->size() : 0;
  while (held > 0 && pending_.size() >= workers_.size() && pending_samples_ + held > 2'000'000)
    deliver_oldest();
  pending_samples_ += held;
  std::packaged_task<TrialResult()> task([owned = std::move(trial)] { return run_trial(owned); });
  pending_.push_back({task.get_future(), std::move(receiver), held});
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
  auto [result, receiver, samples] = std::move(pending_.front());
  pending_samples_ -= samples;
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
