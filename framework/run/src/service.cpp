#include "service.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <results/summary.hpp>

namespace kafbench::run {

bool is_for_service(const suite::Dataset& dataset, const results::Dataset& record) {
  return record.excerpt && dataset.runs == 1 && !dataset.sweep && !dataset.source.checksum.empty();
}

void submit_unfed(const std::vector<trial::Trial>& trials, results::Dataset& record,
                  workers::TrialPool& pool, Progress& progress) {
  constexpr std::size_t fewest_learned = 10;
  const results::Measure& measure = results::measure_of(record);
  const results::Standing best = results::ranking(record).front();
  const std::size_t index = best.entry - record.entries.data();
  trial::Trial trial = trials[index];
  trial::Split& split = trial.split;
  if (!best.score || split.is_holdout() || trial.samples->known() < fewest_learned ||
      trial.plugin->call() != nullptr || measure.traits.source == results::Measure::Source::weights)
    return;
  split.learned = split.first_scored;
  split.free_run = split.samples - split.first_scored;
  std::erase_if(trial.observations, [](const trial::Observation& observation) {
    return !std::holds_alternative<trial::Losses>(observation);
  });
  progress.expect(1);
  pool.submit(std::move(trial),
              [&measure, &entry = record.entries[index]](const trial::TrialResult& result) {
                results::Tally tally;
                tally.add(measure, result.outcome);
                entry.unfed = {tally.score(measure)};
              });
}

std::vector<std::string> service_notes(const results::Dataset& record) {
  std::vector<std::string> notes;
  const results::Entry& best = *results::ranking(record).front().entry;
  if (const auto share = results::mean_figure(best, "negative"))
    notes.push_back(
        fmt::format("No target is below 0, but {:.2g}% of the predictions of {} are. If none can "
                    "be, give --bounds 0,inf, or bounds = [0, inf] in a suite.",
                    100 * *share, best.label));
  std::vector<std::string> phrases;
  for (const results::Entry& entry : record.entries) {
    double most = 0;
    for (const results::Run& run : entry.runs)
      most = std::max(most, run.outcome.figures.find("limited").value_or(0));
    if (most > 0)
      phrases.push_back(fmt::format("{} (in {:.3g}% of the rows)", entry.label, 100 * most));
  }
  if (!phrases.empty())
    notes.push_back(
        fmt::format("In free run, a model leans on the limits that hold what is fed back, so by "
                    "itself it may not be stable: {}.",
                    fmt::join(phrases, ", ")));
  return notes;
}

}  // namespace kafbench::run
