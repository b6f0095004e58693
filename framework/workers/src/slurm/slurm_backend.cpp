// Trials in Slurm job arrays. They gather on disk until a result is needed. Then all are packed
// into tasks and submitted, and tasks that end without their results are tried again.
#include <fmt/format.h>
#include <poll.h>

#include <datasets/files.hpp>
#include <deque>
#include <set>

#include <workers/interruption.hpp>
#include "packing.hpp"
#include "wire.hpp"
#include "workspace.hpp"

namespace kafbench::workers {
namespace {

constexpr int most_attempts = 3;
constexpr std::size_t most_queued_tasks = 2000;
constexpr host::Seconds longest_silence(900);
constexpr host::Seconds file_system_lag(60);
constexpr host::Seconds last_jobs_leaving(5);

host::Seconds time_since(std::chrono::steady_clock::time_point then) {
  return std::chrono::steady_clock::now() - then;
}

class SlurmBackend final : public Backend {
 public:
  SlurmBackend(const Options& options, const SlurmOptions& slurm, std::function<void()> on_finished)
      : options_(options),
        time_limit_(parse_slurm_time(slurm.time)),
        on_finished_(std::move(on_finished)),
        cluster_(options, slurm),
        workspace_(options, slurm, cluster_),
        array_size_(cluster_.array_limit()) {}

  void submit(Job job) override {
    const std::size_t number = taken_ + slots_.size();
    slots_.push_back({job.plugin(), workspace_.add_order(number, job),
                      static_cast<double>(length_of(job.work))});
    unpacked_.push_back(number);
  }

  [[nodiscard]] bool is_full() const override { return unpacked_.size() >= 200'000; }

  std::string take() override {
    if (!unpacked_.empty()) run_all();
    Slot slot = std::move(slots_.front());
    slots_.pop_front();
    ++taken_;
    if (!slot.failure.empty()) return std::move(slot.failure);
    std::size_t number = 0;
    std::string result;
    decode(RecordReader(workspace_.spool().results(slot.pack)).read(slot.result).value_or(""),
           number, result);
    return result;
  }

 private:
  struct Slot {
    const host::Plugin* plugin;
    Offset order;
    double samples;
    bool is_finished = false;
    std::size_t pack = 0;  // where its result is,
    Offset result = 0;
    std::string failure;  // or the result itself, if Slurm lost it for good
  };

  struct Pack {
    std::vector<std::size_t> numbers;
    int attempts = 0;  // that finished none of them
    Offset read = 0;
    std::optional<std::chrono::steady_clock::time_point> ended;
  };

  struct Pace {
    double seconds = 0;
    double samples = 0;
  };

  Slot& slot(std::size_t number) { return slots_.at(number - taken_); }

  // Until a plugin has been timed, it is taken to be as slow as KRLS-T with a large budget, or
  // as a kernel filter in Octave.
  double expected_seconds(const Slot& one) {
    const Pace& pace = paces_[one.plugin];
    const double assumed = one.plugin->language() == host::Language::native ? 20e-6 : 1e-3;
    return 0.001 + one.samples * (pace.samples > 0 ? pace.seconds / pace.samples : assumed);
  }

  void run_all() {
    // A task's worker serves one plugin at a time, and its trials mostly share their data.
    std::ranges::stable_sort(unpacked_, {},
                             [&](std::size_t number) { return slot(number).plugin->id(); });
    std::vector<double> seconds;
    for (const std::size_t number : unpacked_) seconds.push_back(expected_seconds(slot(number)));
    std::size_t first = 0;
    for (const std::size_t end :
         cut_into_packs(seconds, options_.jobs > 0 ? 2 * options_.jobs : 200, time_limit_)) {
      waiting_.push_back({{unpacked_.data() + first, unpacked_.data() + end}});
      first = end;
    }
    tell(options_, fmt::format("submitting {} trial{} to Slurm in {} task{}, as {}",
                               unpacked_.size(), unpacked_.size() == 1 ? "" : "s", waiting_.size(),
                               waiting_.size() == 1 ? "" : "s", cluster_.job_name()));
    unpacked_.clear();

    const auto start = std::chrono::steady_clock::now();
    answered_ = start;
    while (!waiting_.empty() || !queued_.empty()) {
      submit_waiting();
      // Soon at first, and then seldom, to spare the scheduler.
      poll(nullptr, 0,
           static_cast<int>(1000 * std::clamp(time_since(start).count() / 20, 0.25, 20.0)));
      check_interruption();
      look_at_tasks();
    }
  }

  void submit_waiting() {
    // --jobs is a limit on each array, so there is then one at a time.
    while (!waiting_.empty() && queued_.size() < most_queued_tasks &&
           (options_.jobs == 0 || queued_.empty())) {
      const std::size_t count = std::min(waiting_.size(), array_size_);
      std::size_t end = 0;
      for (std::size_t i = 0; i < count; ++i) {
        std::vector<Offset> orders;
        for (const std::size_t number : waiting_[i].numbers) orders.push_back(slot(number).order);
        end = workspace_.add_pack(orders) + 1;
      }
      if (const auto refusal = cluster_.submit(end - count, count))
        return wait_for_room(*refusal, count);
      refused_.reset();
      for (std::size_t id = end - count; id < end; ++id, waiting_.pop_front())
        queued_[id] = std::move(waiting_.front());
    }
  }

  // A full queue and a missing account are refused in the same words. Only the first ends by
  // itself, and only if some job is there to leave the queue.
  void wait_for_room(const std::string& words, std::size_t count) {
    array_size_ = (count + 1) / 2;
    tell_once("Slurm's queue has no room for more of your jobs, so they wait. sbatch said: " +
              words);
    if (count > 1 || !queued_.empty()) return refused_.reset();
    if (!refused_) refused_ = std::chrono::steady_clock::now();
    const host::Seconds waited = time_since(*refused_);
    const bool is_about_us = words.find("MaxSubmit") != std::string::npos;
    if (waited > last_jobs_leaving && is_about_us && cluster_.user_has_no_jobs()) {
      throw std::runtime_error(fmt::format(
          "Slurm refuses even one task, though you have no job in its queue. It may need an "
          "account or a QOS, as in --sbatch=--account=NAME. sbatch said: {}",
          words));
    }
    if (waited > longest_silence) {
      throw std::runtime_error(fmt::format(
          "Slurm has refused even one task for 15 minutes; the same command goes on from here. "
          "sbatch said: {}",
          words));
    }
  }

  void look_at_tasks() {
    const auto tasks = cluster_.tasks();
    if (tasks) answered_ = std::chrono::steady_clock::now();
    if (time_since(answered_) > longest_silence)
      throw std::runtime_error("Slurm has not answered for 15 minutes");
    for (auto entry = queued_.begin(); tasks && entry != queued_.end();) {
      auto& [id, pack] = *entry;
      const Cluster::Task task =
          tasks->contains(id) ? tasks->at(id) : Cluster::Task{true, "forgotten"};
      if (task.state != "PENDING") read_results(id, pack);
      if (task.state == "PENDING") tell_once(describe_wait(task.reason));
      if (task.is_over && !pack.ended) pack.ended = std::chrono::steady_clock::now();
      // A task that ended well has written all its results, though they may not show here yet.
      const bool is_lost =
          pack.ended && ((task.state != "COMPLETED" && task.state != "forgotten") ||
                         time_since(*pack.ended) > file_system_lag);
      if (!pack.numbers.empty() && is_lost) retry(id, pack, task.state);
      entry = pack.numbers.empty() || is_lost ? queued_.erase(entry) : std::next(entry);
    }
  }

  void read_results(std::size_t id, Pack& pack) {
    RecordReader file(workspace_.spool().results(id));
    for (Offset at = pack.read; auto record = file.read(pack.read); at = pack.read) {
      std::size_t number = 0;
      std::string bytes;
      decode(std::move(*record), number, bytes);
      Slot& one = slot(number);
      one.pack = id;
      one.result = at;
      finish(one);
      pack.attempts = 0;
      results::Outcome outcome;
      decode(std::move(bytes), outcome);
      if (outcome.status != results::Status::ok) continue;
      paces_[one.plugin].seconds += 1e-9 * outcome.ns_per_sample * one.samples;
      paces_[one.plugin].samples += one.samples;
    }
    std::erase_if(pack.numbers, [&](std::size_t number) { return slot(number).is_finished; });
  }

  void finish(Slot& one) {
    one.is_finished = true;
    on_finished_();
  }

  // The first unfinished trial may be the cause, so it goes alone. In case the pack was too long
  // for the time limit, the rest are halved.
  void retry(std::size_t id, const Pack& pack, const std::string& state) {
    const int attempts = pack.attempts + 1;
    const bool never_ran = !exists(workspace_.spool().results(id));
    if (attempts == most_attempts && never_ran) give_up(id, state);
    if (attempts == most_attempts) {
      Slot& one = slot(pack.numbers.front());
      Order order = workspace_.read_order(one.order);
      task_of(order.job.work).plugin = one.plugin;
      one.failure =
          failure_of(order.job.work,
                     fmt::format("Slurm ended its task {} times, the last as {}", attempts, state));
      finish(one);
    }
    tell_once(
        fmt::format("a Slurm task ended as {}; what it had not finished is tried again", state));
    const auto add = [&](std::size_t first, std::size_t end, int earlier) {
      if (first < end)
        waiting_.push_back({{pack.numbers.data() + first, pack.numbers.data() + end}, earlier});
    };
    const std::size_t size = pack.numbers.size();
    if (never_ran) return add(0, size, attempts);
    if (attempts < most_attempts) add(0, 1, attempts);
    add(1, (size + 1) / 2, 0);
    add((size + 1) / 2, size, 0);
  }

  [[noreturn]] void give_up(std::size_t id, const std::string& state) {
    const std::filesystem::path log = workspace_.spool().log(id);
    const std::string said = exists(log) ? datasets::read_bytes(log) : "";
    throw std::runtime_error(fmt::format(
        "a Slurm task ended as {} {} times. {}", state, most_attempts,
        said.empty()
            ? "Check that the nodes see kafbench, its plugins and the --out folder at the same "
              "paths."
            : "It said: " + said.substr(said.size() - std::min<std::size_t>(said.size(), 600))));
  }

  void tell_once(const std::string& message) {
    if (!message.empty() && told_.insert(message).second) tell(options_, message);
  }

  const Options& options_;
  std::optional<host::Seconds> time_limit_;
  std::function<void()> on_finished_;
  Cluster cluster_;
  Workspace workspace_;
  std::size_t array_size_;

  std::deque<Slot> slots_;  // job number n is at n − taken_
  std::size_t taken_ = 0;
  std::vector<std::size_t> unpacked_;
  std::deque<Pack> waiting_;
  std::map<std::size_t, Pack> queued_;  // by the pack's number

  std::map<const host::Plugin*, Pace> paces_;
  std::chrono::steady_clock::time_point answered_;
  std::optional<std::chrono::steady_clock::time_point> refused_;  // since when, with none queued
  std::set<std::string> told_;
};

}  // namespace

std::unique_ptr<Backend> slurm_backend(const Options& options, const SlurmOptions& slurm,
                                       std::function<void()> on_finished) {
  return std::make_unique<SlurmBackend>(options, slurm, std::move(on_finished));
}

}  // namespace kafbench::workers
