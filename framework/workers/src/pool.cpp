#include <workers/pool.hpp>

#include <workers/cache.hpp>

#include "wire.hpp"

namespace kafbench::workers {
namespace {

template <class Result>
Result decoded(std::string bytes) {
  Result result;
  decode(std::move(bytes), result);
  return result;
}

template <class Result>
auto decoding(std::function<void(Result)> receiver) {
  return [receive = std::move(receiver)](std::string bytes, bool /*is_cached*/) {
    receive(decoded<Result>(std::move(bytes)));
  };
}

}  // namespace

TrialPool::TrialPool(const Options& options, std::function<void()> on_finished)
    : options_(options),
      on_finished_(std::move(on_finished)),
      lease_(options.cache, options.cache_limit),
      backend_(options.slurm ? slurm_backend(options, *options.slurm, on_finished_)
                             : local_backend(options, on_finished_)) {}

void TrialPool::submit(trial::Trial trial, std::function<void(trial::TrialResult)> receiver,
                       const OnPace& on_pace) {
  const auto samples = static_cast<double>(trial.split.samples);
  const auto timed = [samples, on_pace, receive = std::move(receiver)](std::string bytes,
                                                                       bool is_cached) {
    auto result = decoded<trial::TrialResult>(std::move(bytes));
    if (on_pace && !is_cached && result.outcome.status == results::Status::ok)
      on_pace(samples, 1e-9 * samples * result.outcome.ns_per_sample);
    receive(std::move(result));
  };
  submit_work(std::move(trial), timed, on_pace);
}

void TrialPool::submit(trial::Estimation estimation,
                       std::function<void(trial::EstimationResult)> receiver) {
  submit_work(std::move(estimation), decoding(std::move(receiver)));
}

void TrialPool::submit(trial::Probe probe, std::function<void(trial::ProbeResult)> receiver) {
  submit_work(std::move(probe), decoding(std::move(receiver)));
}

void TrialPool::submit_work(Work work, Receiver receiver, const OnPace& on_pace) {
  check_interruption();
  Job job{.work = std::move(work), .on_pace = on_pace};
  if (!options_.cache.empty() || options_.slurm) job.identity = identifier_.identify(job.work);
  if (!options_.cache.empty()) job.key = cache_key(job.identity, job.work);
  std::optional<std::string> found =
      job.key.empty() ? std::nullopt : Cache(options_.cache).find(job.key);
  if (found) {
    ++cached_;
    pending_bytes_ += found->size();
    on_finished_();
  } else {
    backend_->submit(std::move(job));
  }
  pending_.push_back({std::move(receiver), std::move(found)});
  while (!pending_.empty() &&
         (pending_.front().cached || backend_->is_full() || pending_bytes_ > 32'000'000))
    deliver_oldest();
}

void TrialPool::drain() {
  while (!pending_.empty()) deliver_oldest();
}

void TrialPool::finish() {
  drain();
  if (lease_.finish())
    tell(options_,
         "this run's trials alone are over the cache's size; they stay until another run needs the "
         "room, unless you raise --cache-size");
}

void TrialPool::deliver_oldest() {
  check_interruption();
  auto [receiver, cached] = std::move(pending_.front());
  pending_.pop_front();
  std::string bytes = cached ? std::move(*cached) : backend_->take();
  if (cached) {
    pending_bytes_ -= bytes.size();
  } else {
    lease_.count(bytes.size());
  }
  receiver(std::move(bytes), cached.has_value());
}

}  // namespace kafbench::workers
