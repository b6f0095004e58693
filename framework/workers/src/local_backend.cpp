// Trials in worker processes on this machine.
//
// A worker is a fork, so it has the queue and the data without a copy. It serves one plugin, which
// can then harm no other's trials. It claims them through a counter that all workers share, so none
// stands idle while a trial waits. After a short turn it ends, and a new fork sees the newer
// trials. A failure counts only in a fresh worker, since it may come from what earlier trials left
// behind. Interpreted code runs in a station instead, which outlives its workers, and there a
// failure counts at once.
#include <fmt/format.h>

#include <deque>
#include <list>
#include <set>
#include <trial/machine.hpp>
#include <workers/backend.hpp>
#include <workers/cache.hpp>
#include <workers/interruption.hpp>

#include "stations.hpp"
#include "wire.hpp"

namespace kafbench::workers {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

constexpr auto worker_turn = 1s;
// While trials are being submitted. A fork costs milliseconds, so it waits for some to gather:
// as long as the queue has been there, up to this interval.
constexpr auto look_interval = 5ms;
constexpr auto start_interval = 250ms;
constexpr auto pace_interval = 1s;
constexpr auto suspicious_time = 10min;

class LocalBackend final : public Backend {
 public:
  LocalBackend(const Options& options, std::function<void()> on_finished)
      : options_(options), limits_(options.limits), on_finished_(std::move(on_finished)) {
    if (!limits_.bytes) limits_.bytes = host::default_memory_limit(options.jobs);
    trial::processor_name();  // read once, for all workers
  }

  void submit(Job job) override {
    if (queue_.empty()) began_ = started_ = looked_ = Clock::now();
    const std::size_t held = held_bytes(job.work);
    held_bytes_ += held;
    lanes_[job.plugin()].numbers.push_back(taken_ + queue_.size());
    queue_.push_back({std::move(job), held});
    if (Clock::now() - looked_ > look_interval) collect();
    if (looked_ - started_ > std::min<Clock::duration>(start_interval, started_ - began_))
      start_workers();
  }

  [[nodiscard]] bool is_full() const override {
    return queue_.size() > options_.jobs && held_bytes_ > 32'000'000 + 100'000 * options_.jobs;
  }

  std::string take() override {
    while (queue_.front().result.empty()) {
      start_workers();
      if (workers_.empty()) {
        fail(taken_, "its worker was killed from outside");
        break;
      }
      std::vector<host::Child*> children;
      for (Worker& worker : workers_) children.push_back(&worker.child);
      host::Child::wait_for_any(children);
      collect();
    }
    Queued oldest = std::move(queue_.front());
    queue_.pop_front();
    ++taken_;
    held_bytes_ -= oldest.held_bytes;
    Lane& lane = lanes_.at(oldest.job.plugin());
    lane.numbers.pop_front();
    ++lane.taken;
    return std::move(oldest.result);
  }

 private:
  struct Queued {
    Job job;
    std::size_t held_bytes;
    std::string result;
  };

  // One plugin's trials. Its nth, counting from the very first, is job numbers[n − taken].
  struct Lane {
    std::deque<std::size_t> numbers;
    std::size_t taken = 0;
    std::shared_ptr<std::atomic<std::size_t>> claimed = host::shared_counter();

    [[nodiscard]] std::size_t end() const { return taken + numbers.size(); }
  };

  using Task = std::function<void(host::Child::Inside&, host::Station*)>;

  struct Worker {
    Worker(const host::Plugin& served, std::unique_ptr<host::Station> lent, const Task& task,
           const host::Limits& limits)
        : plugin(served),
          station(std::move(lent)),
          child([&](host::Child::Inside& inside) { task(inside, station.get()); }, limits) {}

    const host::Plugin& plugin;
    std::unique_ptr<host::Station> station;  // null unless its plugin needs one
    host::Child child;
    const Lane* lane = nullptr;
    std::size_t first = 0;  // the number of its first job
    Clock::time_point started = Clock::now();

    // Where it was when its pace was last taken.
    std::size_t paced_task = SIZE_MAX;
    std::size_t paced_samples = 0;
    Clock::time_point paced_at;
  };

  // Roughly what the trial and its result take, with the data that the one before it did not need.
  std::size_t held_bytes(const Work& work) {
    const pipeline::Samples& samples = *task_of(work).samples;
    std::size_t each = 0;
    if (last_table_.lock() != samples.table()) each += 8 * samples.table()->columns.size();
    if (last_rows_.lock() != samples.rows()) each += 4;
    last_table_ = samples.table();
    last_rows_ = samples.rows();
    std::size_t numbers = 0;
    if (const auto* test = test_samples_of(work);
        test != nullptr && last_test_table_.lock() != test->table()) {
      for (const datasets::Column& column : test->table()->columns) numbers += column.values.size();
      last_test_table_ = test->table();
    }
    return bytes_of(work) + each * samples.size() + 8 * numbers;
  }

  // Of the lanes with the fewest workers, the one whose next trial has waited longest. Null if no
  // trial waits.
  Lane* next_lane() {
    Lane* next = nullptr;
    std::pair<std::size_t, std::size_t> least{SIZE_MAX, SIZE_MAX};
    for (auto& [plugin, lane] : lanes_) {
      const std::size_t claimed = *lane.claimed;
      if (claimed >= lane.end()) continue;
      const decltype(least) rank(std::ranges::count(workers_, &lane, &Worker::lane),
                                 lane.numbers.at(claimed - lane.taken));
      if (rank < least) std::tie(least, next) = std::pair(rank, &lane);
    }
    return next;
  }

  void start_workers() {
    started_ = Clock::now();
    while (workers_.size() < most_workers_) {
      if (!doubtful_.empty()) {
        const std::size_t number = doubtful_.front();
        doubtful_.pop_front();
        start_worker(nullptr, number, [&](host::Child::Inside& inside, host::Station* station) {
          if (occupy(inside, station, number)) run_one(inside, number, true);
        });
        continue;
      }
      Lane* lane = next_lane();
      if (lane == nullptr) return;
      // Its first trial is claimed here, so that the next worker is not started for the same one.
      std::size_t place = *lane->claimed;
      if (place >= lane->end() || !lane->claimed->compare_exchange_strong(place, place + 1))
        continue;
      start_worker(lane, lane->numbers[place - lane->taken],
                   [&](host::Child::Inside& inside, host::Station* station) {
                     work(inside, station, *lane, place);
                   });
    }
  }

  void start_worker(const Lane* lane, std::size_t first, const Task& task) {
    try {
      const host::Plugin& plugin = *queue_[first - taken_].job.plugin();
      Worker& worker = workers_.emplace_back(plugin, stations_.lend(plugin), task, limits_);
      worker.lane = lane;
      worker.first = first;
    } catch (const std::system_error& error) {
      if (workers_.empty()) throw;
      most_workers_ = (workers_.size() + 1) / 2;
      doubtful_.push_back(first);
      tell(options_, fmt::format("{}; going on with {} at a time", error.what(), most_workers_));
    }
  }

  // The time that an interpreter takes to start is not the trial's. Returns whether it has started.
  bool occupy(host::Child::Inside& inside, host::Station* station, std::size_t number) const {
    inside.set_task(number);
    try {
      if (station != nullptr) station->occupy(limits_);
      return true;
    } catch (const host::ModelError& error) {
      inside.send(encode(number, 0, failure_of(queue_[number - taken_].job.work, error.what())));
      return false;
    }
  }

  void work(host::Child::Inside& inside, host::Station* station, const Lane& lane,
            std::size_t place) const {
    if (!occupy(inside, station, lane.numbers[place - lane.taken])) return;
    const auto start = Clock::now();
    for (bool is_fresh = true; run_one(inside, lane.numbers[place - lane.taken], is_fresh);
         is_fresh = station != nullptr) {
      if (Clock::now() - start > worker_turn || (station != nullptr && !station->is_sound()))
        return;
      place = *lane.claimed;
      do {
        if (place >= lane.end()) return;
      } while (!lane.claimed->compare_exchange_weak(place, place + 1));
    }
  }

  // Returns whether the worker may go on. If it ends with its task still set, that is run again.
  bool run_one(host::Child::Inside& inside, std::size_t number, bool is_fresh) const {
    const Job& job = queue_[number - taken_].job;
    inside.set_task(number);
    Performed performed;
    const auto succeeded = [&] { return performed.status != results::Status::failed; };
    const std::string fault = inside.watch([&] {
      performed = perform(job.work, [&](std::size_t samples) { inside.set_progress(samples); });
      return succeeded();
    });
    if (!fault.empty()) performed = {.result = failure_of(job.work, fault)};
    if (!succeeded() && !is_fresh) return false;
    const std::string& bytes = performed.result;
    // A failure may be the fault of a limit or of the machine, so it is tried again next time.
    const bool is_wanted = succeeded() && !job.key.empty();
    const std::string obstacle = is_wanted ? job.plugin()->why_uncached() : "";
    const bool is_kept = is_wanted && obstacle.empty();
    const int cache_error = is_kept ? Cache(options_.cache).store(job.key, bytes).value() : 0;
    inside.send(encode(number, cache_error, obstacle, bytes));
    inside.set_task(std::nullopt);
    return succeeded();
  }

  void receive(std::string message) {
    std::size_t number = 0;
    int cache_error = 0;
    std::string obstacle;
    std::string bytes;
    decode(std::move(message), number, cache_error, obstacle, bytes);
    if (!obstacle.empty()) tell_of_uncached(*queue_[number - taken_].job.plugin(), obstacle);
    finish(number, std::move(bytes));
    if (cache_error != 0) report_cache_error({cache_error, std::generic_category()});
  }

  void collect() {
    check_interruption();
    looked_ = Clock::now();
    for (auto worker = workers_.begin(); worker != workers_.end();) {
      host::Child::News news = worker->child.receive();
      for (std::string& message : news.messages) receive(std::move(message));
      const std::optional<std::size_t> task = worker->child.task();
      if (task && news.has_ended && is_unfinished(*task)) {
        if (*task == worker->first || news.timed_out || worker->station) {
          fail(*task, news.fault);
        } else {
          doubtful_.push_back(*task);
        }
      }
      if (task && is_unfinished(*task)) take_pace(*worker, *task);
      if (task && looked_ - worker->started > suspicious_time) report_slow(*task);
      if (news.has_ended) stations_.take_back(worker->plugin, std::move(worker->station));
      worker = news.has_ended ? workers_.erase(worker) : std::next(worker);
    }
  }

  void take_pace(Worker& worker, std::size_t task) const {
    const std::size_t samples = worker.child.progress();
    const bool is_same = worker.paced_task == task && worker.paced_samples > 0;
    if (is_same && (looked_ - worker.paced_at < pace_interval || samples <= worker.paced_samples))
      return;
    if (const OnPace& on_pace = queue_[task - taken_].job.on_pace; on_pace && is_same)
      on_pace(static_cast<double>(samples - worker.paced_samples),
              host::Seconds(looked_ - worker.paced_at).count());
    std::tie(worker.paced_task, worker.paced_samples, worker.paced_at) =
        std::tie(task, samples, looked_);
  }

  [[nodiscard]] bool is_unfinished(std::size_t number) const {
    return number - taken_ < queue_.size() && queue_[number - taken_].result.empty();
  }

  void finish(std::size_t number, std::string result) {
    if (!is_unfinished(number)) return;
    queue_[number - taken_].result = std::move(result);
    on_finished_();
  }

  void fail(std::size_t number, const std::string& cause) {
    if (is_unfinished(number)) finish(number, failure_of(queue_[number - taken_].job.work, cause));
  }

  void tell_of_uncached(const host::Plugin& plugin, const std::string& obstacle) {
    if (uncached_.insert(&plugin).second)
      tell(options_, fmt::format("{} is not cached, since {}", plugin.id(), obstacle));
  }

  void report_cache_error(std::error_code error) {
    const std::string what = "cannot write to the cache in " + options_.cache.string();
    if (options_.needs_cache_disk && (error.value() == ENOSPC || error.value() == EDQUOT))
      throw std::system_error(error,
                              "the run stops, and goes on from here once there is room: " + what);
    if (!std::exchange(told_of_cache_, true))
      tell(options_, fmt::format("{}: {}; going on without it", what, error.message()));
  }

  void report_slow(std::size_t number) {
    if (limits_.time || !is_unfinished(number) || std::exchange(told_of_slowness_, true)) return;
    tell(options_,
         fmt::format("a trial of {} has run for {} minutes; if it hangs, press Ctrl-C and run "
                     "again with --timeout",
                     queue_[number - taken_].job.plugin()->id(), suspicious_time.count()));
  }

  const Options& options_;
  host::Limits limits_;
  std::function<void()> on_finished_;

  std::deque<Queued> queue_;  // job number n is at n − taken_
  std::size_t taken_ = 0;
  std::map<const host::Plugin*, Lane> lanes_;
  Stations stations_{options_.jobs};
  std::list<Worker> workers_;
  std::size_t most_workers_ = options_.jobs;
  std::deque<std::size_t> doubtful_;  // jobs that wait for a worker of their own
  Clock::time_point looked_ = Clock::now();
  Clock::time_point began_;  // when the queue was last empty
  Clock::time_point started_;

  std::size_t held_bytes_ = 0;
  std::weak_ptr<const datasets::Table> last_table_;
  std::weak_ptr<const datasets::Table> last_test_table_;
  std::weak_ptr<const pipeline::Rows> last_rows_;
  bool told_of_cache_ = false;
  bool told_of_slowness_ = false;
  std::set<const host::Plugin*> uncached_;
};

}  // namespace

std::unique_ptr<Backend> local_backend(const Options& options, std::function<void()> on_finished) {
  return std::make_unique<LocalBackend>(options, std::move(on_finished));
}

}  // namespace kafbench::workers
