#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <reports/findings.hpp>
#include <reports/wording.hpp>

namespace kafbench::reports {
namespace {

using results::Placing;
using results::Verdict;

template <class Test>
std::vector<std::string> labels_where(const results::Placings& placings, const Test& test) {
  std::vector<std::string> labels;
  for (const Placing& row : placings.rows) {
    if (test(row)) labels.push_back(row.entry->label);
  }
  return labels;
}

// By how much of the best RMSE it is higher.
double excess(const results::Placings& placings, const Placing& row) {
  return row.summary.rmse.value_or(0) / placings.rows.front().summary.rmse.value_or(0) - 1;
}

// A tie with a wider gap than this says more about the test's power than about the algorithms.
constexpr double narrow_gap = 0.1;

std::string tell_ties(const results::Placings& placings) {
  const auto with = [&](Verdict verdict) {
    return labels_where(placings, [&](const Placing& row) { return row.verdict == verdict; });
  };
  const auto tied = with(Verdict::tied);
  const auto unclear = with(Verdict::unclear);
  const auto worse = with(Verdict::worse);
  std::vector<std::string> sentences;
  if (!tied.empty()) {
    sentences.push_back(fmt::format("{} {} tied with it: the test cannot tell them apart.",
                                    listed(tied), tied.size() == 1 ? "is" : "are"));
  }
  const auto last_tied = std::ranges::find(placings.rows.rbegin(), placings.rows.rend(),
                                           Verdict::tied, &Placing::verdict);
  if (!tied.empty() && excess(placings, *last_tied) > narrow_gap) {
    sentences.push_back(
        fmt::format("That is too little evidence, not equality: the RMSE of {} is {:.0f}% higher.",
                    last_tied->entry->label, 100 * excess(placings, *last_tied)));
  }
  if (!unclear.empty()) {
    sentences.push_back(
        fmt::format("{} {} over twice its RMSE, but too unevenly for the test to be sure.",
                    listed(unclear), unclear.size() == 1 ? "has" : "have"));
  }
  if (worse.size() == 1) sentences.push_back(worse[0] + " is significantly worse.");
  if (worse.size() > 1)
    sentences.push_back(fmt::format("The other {} are significantly worse.", worse.size()));
  if (sentences.empty() && placings.rows.size() > 1 && placings.rows[1].summary.rmse)
    return "The differences could not be tested.";
  return fmt::to_string(fmt::join(sentences, " "));
}

std::string tell_cost(const results::Results& results, const results::Placings& placings) {
  const Placing& best = placings.rows.front();
  std::vector<std::string> costs{duration(best.summary.ns_per_sample)};
  if (best.summary.multiplications)
    costs.push_back(grouped(best.summary.multiplications) + " multiplications");
  std::string text = fmt::format("A step of {} takes {}", best.entry->label, listed(costs));
  if (best.summary.bytes) text += ", and its model holds " + memory_size(best.summary.bytes);
  text += '.';

  // Times are compared only within one execution, and only where noise cannot explain the gap.
  const auto time = [](const Placing& row) { return row.summary.ns_per_sample.value_or(0); };
  const Placing* cheapest = &best;
  for (const Placing& row : placings.rows) {
    if (row.verdict == Verdict::tied && excess(placings, row) <= narrow_gap &&
        row.entry->execution == best.entry->execution &&
        !results.plugin_of(*row.entry).is_baseline.value_or(false) && time(row) < time(*cheapest))
      cheapest = &row;
  }
  if (time(*cheapest) >= time(best) / 2) return text;
  return fmt::format("{} {} is about as accurate, and takes {}.", text, cheapest->entry->label,
                     duration(time(*cheapest)));
}

std::string tell_gain(const results::Results& results, const results::Placings& placings) {
  const auto first = [&](bool is_baseline) {
    return std::ranges::find_if(placings.rows, [&](const Placing& row) {
      return row.summary.rmse &&
             results.plugin_of(*row.entry).is_baseline.value_or(false) == is_baseline;
    });
  };
  const auto winner = first(false);
  const auto naive = first(true);
  if (winner == placings.rows.end() || naive == placings.rows.end()) return "";
  const double ratio = winner->summary.rmse.value_or(0) / naive->summary.rmse.value_or(0);
  const std::string& baseline = naive->entry->label;
  if (!(ratio < 1)) return fmt::format("Nothing beats the naive baseline, {}.", baseline);
  if (ratio > 0.99)
    return fmt::format("Nothing beats the naive baseline, {}, by as much as 1% of its RMSE.",
                       baseline);
  return fmt::format("That is {} dB ahead of the naive baseline, {}.",
                     decibels(-20 * std::log10(ratio)), baseline);
}

std::string tell_optimism(const results::Dataset& dataset, const results::Entry& best) {
  if (best.search && dataset.is_tuned_on_test())
    return "It was tuned on the test data, so that score is optimistic.";
  return best.sweep ? "It is the best point of a sweep, so that score is optimistic." : "";
}

}  // namespace

std::string describe_outcome(const results::Results& results, const results::Dataset& dataset,
                             const results::Placings& placings) {
  std::vector<std::string> sentences{"No algorithm has a score."};
  if (const Placing& best = placings.rows.front(); best.summary.rmse) {
    const bool is_alone = placings.rows.size() == 1 || !placings.rows[1].summary.rmse;
    sentences = {
        fmt::format("{} has {} RMSE, {}.", best.entry->label, is_alone ? "the only" : "the lowest",
                    significant(best.summary.rmse, 4)),
        tell_gain(results, placings), tell_optimism(dataset, *best.entry), tell_ties(placings),
        tell_cost(results, placings)};
  }
  for (const auto status : {results::Status::diverged, results::Status::failed}) {
    const auto labels =
        labels_where(placings, [&](auto& row) { return row.summary.status == status; });
    if (!labels.empty())
      sentences.push_back(fmt::format("{} {}.", listed(labels), to_string(status)));
  }
  std::erase(sentences, "");
  return fmt::to_string(fmt::join(sentences, " "));
}

std::string describe_overall(const results::Results& results) {
  const auto overall = results::rank_overall(results);
  if (!overall) return "";
  const auto& [ranks, friedman, critical_difference] = overall->test;
  std::vector<std::string> first;
  std::vector<std::string> near;
  for (std::size_t i = 0; i < ranks.size() && ranks[i] - ranks[0] < critical_difference; ++i)
    (ranks[i] == ranks[0] ? first : near).push_back(overall->labels[i]);
  const std::string lead =
      fmt::format("{} {} the best mean rank over the {} datasets, {:.2f}.", listed(first),
                  first.size() == 1 ? "has" : "share", results.datasets.size(), ranks[0]);
  if (friedman.p >= results::significance_level) {
    return fmt::format("{} The ranks do not differ significantly (Friedman test, {}).", lead,
                       p_phrase(friedman.p));
  }
  return fmt::format(
      "{} The ranks differ (Friedman test, {}), and {} within the critical difference of the best.",
      lead, p_phrase(friedman.p),
      near.empty() ? "no other is" : listed(near) + (near.size() == 1 ? " is" : " are"));
}

}  // namespace kafbench::reports
