#include <fmt/format.h>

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
  std::vector<double> leads_db;  // over the next best
  std::size_t clear = 0;         // values at which all others are significantly worse
};

Tally& count_in(std::vector<Tally>& tallies, const results::Entry& entry,
                const results::Dataset& dataset) {
  auto found = std::ranges::find(tallies, entry.label, &Tally::label);
  if (found == tallies.end()) found = tallies.insert(found, {entry.label});
  found->values.push_back(fmt::to_string(dataset.sweep ? dataset.sweep->value : 0));
  return *found;
}

std::string where(const results::Experiment& experiment, const Tally& tally) {
  const std::string name = experiment.parameter.value_or("");
  if (tally.values.size() == experiment.datasets.size() && tally.values.size() > 1)
    return fmt::format("at every {} from {} to {}", name, tally.values.front(),
                       tally.values.back());
  return fmt::format("at {} = {}", name, listed(tally.values));
}

std::string tell_wins(const results::Experiment& experiment, const Tally& wins) {
  if (wins.leads_db.empty())
    return fmt::format("{} has the only RMSE {}.", wins.label, where(experiment, wins));
  const std::string least = decibels(std::ranges::min(wins.leads_db));
  const std::string most = decibels(std::ranges::max(wins.leads_db));
  std::string evidence = fmt::format("significant at {} of them", wins.clear);
  if (wins.clear == 0) evidence = "not significant";
  if (wins.clear == wins.values.size())
    evidence = wins.clear == 1 ? "significant" : "significant at each";
  return fmt::format("{} has the lowest RMSE {}. Its lead over the next, {} dB, is {}.", wins.label,
                     where(experiment, wins), least == most ? least : least + " to " + most,
                     evidence);
}

}  // namespace

std::string describe_sweep(const results::Experiment& experiment) {
  std::vector<Tally> winners;
  std::map<results::Status, std::vector<Tally>> stopped;
  bool is_optimistic = false;
  for (const results::Dataset* dataset : experiment.datasets) {
    const std::vector<results::Placing> rows = results::place(*dataset).rows;
    for (const results::Placing& row : rows) {
      if (!row.summary.rmse) count_in(stopped[row.summary.status], *row.entry, *dataset);
    }
    if (!rows[0].summary.rmse) continue;
    Tally& wins = count_in(winners, *rows[0].entry, *dataset);
    is_optimistic = is_optimistic || rows[0].entry->sweep ||
                    (rows[0].entry->search && dataset->is_tuned_on_test());
    if (rows.size() == 1 || !rows[1].gap) continue;
    // As the sweep's table has it, which is not quite the ratio of the mean RMSEs.
    const auto level = [&](const results::Summary& summary) {
      const bool is_normalised = dataset->presentation.is_normalised && summary.nmse_db;
      return (is_normalised ? summary.nmse_db : summary.mse_db).value_or(0);
    };
    wins.leads_db.push_back(level(rows[1].summary) - level(rows[0].summary));
    if (std::all_of(rows.begin() + 1, rows.end(), [](const results::Placing& row) {
          return !row.gap || row.verdict == results::Verdict::worse;
        }))
      ++wins.clear;
  }
  std::vector<std::string> sentences;
  for (const Tally& wins : winners) sentences.push_back(tell_wins(experiment, wins));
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
