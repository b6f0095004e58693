#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <reports/findings.hpp>
#include <reports/wording.hpp>

namespace kafbench::reports {
namespace {

// The values at which one thing is so of one algorithm.
struct Tally {
  std::string label;
  std::vector<std::string> values;
  std::vector<double> leads;  // over the next best, in decibels or in errors
  std::size_t clear = 0;      // values at which all others are significantly worse
};

Tally& count_in(std::vector<Tally>& tallies, const results::Entry& entry,
                const results::Dataset& dataset) {
  auto found = std::ranges::find(tallies, entry.label, &Tally::label);
  if (found == tallies.end()) found = tallies.insert(found, {entry.label});
  const results::DatasetSweep sweep = dataset.sweep.value_or(results::DatasetSweep());
  found->values.push_back(sweep.second.empty()
                              ? fmt::to_string(sweep.value)
                              : fmt::format("({}, {})", sweep.value, sweep.second_value));
  return *found;
}

std::string where(const results::Experiment& experiment, const Tally& tally) {
  const auto sweep = experiment.datasets[0]->sweep.value_or(results::DatasetSweep());
  const std::string name = sweep.second.empty()
                               ? sweep.parameter
                               : fmt::format("({}, {})", sweep.parameter, sweep.second);
  if (tally.values.size() == experiment.datasets.size() && tally.values.size() > 1)
    return fmt::format("at every {} from {} to {}", name, tally.values.front(),
                       tally.values.back());
  return fmt::format("at {} = {}", name, listed(tally.values));
}

std::string tell_wins(const results::Experiment& experiment, const Tally& wins) {
  const results::Measure& measure = results::measure_of(*experiment.datasets[0]);
  const std::string noun = measure_noun(*experiment.datasets[0], measure);
  if (wins.leads.empty())
    return fmt::format("{} has the only {} {}.", wins.label, noun, where(experiment, wins));
  const auto text = measure.counts_errors() ? grouped : decibels;
  const std::string least = text(std::ranges::min(wins.leads));
  const std::string most = text(std::ranges::max(wins.leads));
  std::string evidence = fmt::format("significant at {} of them", wins.clear);
  if (wins.clear == 0) evidence = "not significant";
  if (wins.clear == wins.values.size())
    evidence = wins.clear == 1 ? "significant" : "significant at each";
  return fmt::format("{} has the lowest {} {}. Its lead over the next, {} {}, is {}.", wins.label,
                     noun, where(experiment, wins), least == most ? least : least + " to " + most,
                     measure.counts_errors() ? "errors" : "dB", evidence);
}

double lead_of(const results::Dataset& dataset, const results::Placing& best,
               const results::Placing& next) {
  if (best.count && next.count) return next.count->errors - best.count->errors;
  if (&results::measure_of(dataset) != &results::default_measure())
    return 20 * std::log10(1 + next.gap.value_or(0));
  // As the sweep's table has it, which is not quite the ratio of the mean RMSEs.
  const auto level = [&](const results::Summary& summary) {
    const bool is_normalised = dataset.presentation.is_normalised && summary.nmse_db;
    return (is_normalised ? summary.nmse_db : summary.mse_db).value_or(0);
  };
  return level(next.summary) - level(best.summary);
}

void tell_dissents(const results::Experiment& experiment, std::vector<std::string>& sentences) {
  for (const results::Measure* measure : results::all_measures()) {
    std::vector<Tally> winners;
    for (const results::Dataset* dataset : experiment.datasets) {
      for (const results::Dissent& dissent : results::dissents(*dataset)) {
        if (dissent.measure == measure) count_in(winners, *dissent.winner, *dataset);
      }
    }
    std::vector<std::string> phrases;
    for (const Tally& wins : winners) phrases.push_back(wins.label + " " + where(experiment, wins));
    if (phrases.empty()) continue;
    sentences.push_back(fmt::format(
        R"(But the measures disagree: the lowest {} is that of {}. To rank by that, set measure = "{}".)",
        measure->traits.noun, fmt::join(phrases, ", and of "), measure->traits.name));
  }
}

}  // namespace

std::string describe_sweep(const results::Experiment& experiment) {
  std::vector<Tally> winners;
  std::map<results::Status, std::vector<Tally>> stopped;
  bool is_optimistic = false;
  for (const results::Dataset* dataset : experiment.datasets) {
    const std::vector<results::Placing> rows = results::place(*dataset).rows;
    for (const results::Placing& row : rows) {
      if (!row.summary.is_ok()) count_in(stopped[row.summary.status], *row.entry, *dataset);
    }
    if (!rows[0].score) continue;
    Tally& wins = count_in(winners, *rows[0].entry, *dataset);
    is_optimistic = is_optimistic || rows[0].entry->sweep ||
                    (rows[0].entry->search && dataset->is_tuned_on_test());
    if (rows.size() == 1 || !rows[1].gap) continue;
    wins.leads.push_back(lead_of(*dataset, rows[0], rows[1]));
    if (std::all_of(rows.begin() + 1, rows.end(), [](const results::Placing& row) {
          return !row.gap || row.verdict == results::Verdict::worse;
        }))
      ++wins.clear;
  }
  std::vector<std::string> sentences;
  for (const Tally& wins : winners) sentences.push_back(tell_wins(experiment, wins));
  if (winners.empty()) sentences.emplace_back("No algorithm has a score.");
  tell_dissents(experiment, sentences);
  if (is_optimistic)
    sentences.emplace_back("Parameters were chosen by these same scores, so they are optimistic.");
  for (const auto& [status, tallies] : stopped) {
    for (const Tally& tally : tallies)
      sentences.push_back(
          fmt::format("{} {} {}.", tally.label, to_string(status), where(experiment, tally)));
  }
  return fmt::to_string(fmt::join(sentences, " "));
}

}  // namespace kafbench::reports
