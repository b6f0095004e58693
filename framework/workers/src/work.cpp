#include <workers/work.hpp>

#include "wire.hpp"

namespace kafbench::workers {
namespace {

// The numbers in an observation and in what it keeps, if those can be many.
std::size_t numbers_in(const auto& wanted, std::size_t samples) {
  using namespace trial;
  using Wanted = std::decay_t<decltype(wanted)>;
  if constexpr (std::is_same_v<Wanted, AllPredictions>) return 3 * samples;
  if constexpr (std::is_same_v<Wanted, FineErrors>) return samples / wanted.width;
  if constexpr (std::is_same_v<Wanted, Losses>) return wanted.stretches;
  if constexpr (std::is_same_v<Wanted, LearningCurve>) return 5 * wanted.bin_edges.size();
  if constexpr (std::is_same_v<Wanted, TestCurve>) return 3 * wanted.points.size();
  if constexpr (std::is_same_v<Wanted, WeightError>) return wanted.true_weights.size();
  if constexpr (std::is_same_v<Wanted, Decorrelation>) return wanted.inputs.size();
  return 0;
}

}  // namespace

const trial::Task& task_of(const Work& work) {
  return std::visit([](const trial::Task& task) -> const trial::Task& { return task; }, work);
}

trial::Task& task_of(Work& work) {
  return std::visit([](trial::Task& task) -> trial::Task& { return task; }, work);
}

const trial::Trial* trial_of(const Work& work) {
  const trial::Trial* probe = std::get_if<trial::Probe>(&work);
  return probe != nullptr ? probe : std::get_if<trial::Trial>(&work);
}

trial::Trial* trial_of(Work& work) {
  trial::Trial* probe = std::get_if<trial::Probe>(&work);
  return probe != nullptr ? probe : std::get_if<trial::Trial>(&work);
}

const pipeline::Samples* test_samples_of(const Work& work) {
  const trial::Trial* trial = trial_of(work);
  return trial != nullptr ? trial->test_samples.get() : nullptr;
}

std::size_t length_of(const Work& work) {
  const trial::Trial* trial = trial_of(work);
  return trial != nullptr ? trial->split.samples : task_of(work).samples->known();
}

std::size_t bytes_of(const Work& work) {
  std::size_t numbers = std::holds_alternative<trial::Probe>(work) ? 2 * length_of(work) : 500;
  const trial::Trial* trial = trial_of(work);
  if (trial != nullptr) numbers += trial->true_weights.size();
  for (std::size_t i = 0; trial != nullptr && i < trial->observations.size(); ++i)
    numbers += std::visit([&](const auto& wanted) { return numbers_in(wanted, length_of(work)); },
                          trial->observations[i]);
  return 8 * numbers * std::max<std::size_t>(task_of(work).samples->leads().size(), 1);
}

Performed perform(const Work& work, const trial::OnProgress& on_progress) {
  const auto performed = [](const auto& result) {
    return Performed{result.outcome.status, encode(result)};
  };
  if (const auto* trial = std::get_if<trial::Trial>(&work))
    return performed(run_job(*trial, on_progress));
  return std::visit([&](const auto& job) { return performed(run_job(job)); }, work);
}

std::string failure_of(const Work& work, const std::string& cause) {
  return std::visit([&](const auto& job) { return encode(failed_job(job, cause)); }, work);
}

}  // namespace kafbench::workers
