#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <base/shell.hpp>
#include <cmath>
#include <reports/findings.hpp>
#include <reports/wording.hpp>
#include <results/calls.hpp>

#include "plain_words.hpp"
#include "service.hpp"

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

constexpr std::size_t most_named_gaps = 4;

// Such as "NLMS (57% worse, behind in all 10 folds)". Only the first of a sentence says "behind
// in".
std::string gap_phrase(const results::Dataset& dataset, const results::Placings& placings,
                       const Placing& row, bool is_first) {
  const results::Measure& measure = *placings.measure;
  const std::string gap = gap_text(row.gap.value_or(0));
  std::string text =
      gap + (gap.ends_with('%') ? " worse" : std::string(" the ") + measure.traits.noun);
  if (measure.is_in_decibels())
    text = decibels(measure.score_of_size(1 + row.gap.value_or(0))) + " dB worse";
  if (row.count)
    text = grouped(row.count->errors) + (row.count->errors == 1 ? " error" : " errors");
  if (row.runs_behind) {
    const std::size_t runs = dataset.protocol.runs;
    const std::string share = *row.runs_behind == runs ? "all " + grouped(static_cast<double>(runs))
                                                       : behind_text(dataset, row);
    const char* unit =
        dataset.protocol.kind == results::ProtocolKind::five_by_two ? "folds" : "runs";
    text += is_first ? fmt::format(", behind in {} {}", share, unit) : ", in " + share;
  }
  return fmt::format("{} ({})", row.entry->label, text);
}

// The gaps of those with one verdict: the nearest few and the furthest.
std::string tell_group(const results::Dataset& dataset, const results::Placings& placings,
                       Verdict verdict) {
  std::vector<const Placing*> rows;
  for (const Placing& row : placings.rows) {
    if (row.gap && row.verdict == verdict) rows.push_back(&row);
  }
  if (rows.empty()) return "";
  std::vector<std::string> phrases;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::size_t left = rows.size() - 1 - i;
    if (i + 1 < most_named_gaps || left == 0 || rows.size() == most_named_gaps + 1) {
      phrases.push_back(gap_phrase(dataset, placings, *rows[i], i == 0));
    } else if (i + 1 == most_named_gaps) {
      phrases.push_back(fmt::format("{} others", left));
    }
  }
  const char* judgement = "behind, but that could not be tested";
  if (verdict == Verdict::tied) judgement = "tied with it";
  if (verdict == Verdict::worse) judgement = "significantly worse";
  const auto has_few_errors = [&](const Placing* row) {
    return row->count && results::counts_p(row->count->errors, placings.rows[0].count->errors) >=
                             0.05 / static_cast<double>(placings.rows.size() - 1);
  };
  if (verdict == Verdict::unclear)
    judgement = std::ranges::all_of(rows, has_few_errors)
                    ? "not surely behind, since chance could give such counts"
                    : "well behind, but too unevenly for the test to be sure";
  return fmt::format("{} {} {}.", listed(phrases), rows.size() == 1 ? "is" : "are", judgement);
}

std::string tell_gaps(const results::Dataset& dataset, const results::Placings& placings) {
  std::vector<std::string> sentences;
  std::vector<Verdict> told{Verdict::best};
  for (const Placing& row : placings.rows) {
    if (!row.gap || std::ranges::count(told, row.verdict) > 0) continue;
    told.push_back(row.verdict);
    sentences.push_back(tell_group(dataset, placings, row.verdict));
  }
  return fmt::to_string(fmt::join(sentences, " "));
}

// A lead means less if the others had other data.
std::string tell_inputs(const results::Results& results, const results::Dataset& dataset,
                        const results::Entry& best) {
  const std::string own = describe_own_inputs(results, dataset, best);
  const bool differs = std::ranges::any_of(dataset.entries, [&](const results::Entry& entry) {
    return !results.plugin_of(entry).is_baseline.value_or(false) &&
           describe_own_inputs(results, dataset, entry) != own;
  });
  if (own.empty() || !differs) return "";
  return fmt::format("It did not have the same inputs as the others: it was {}.", own);
}

std::string tell_cost(const results::Results& results, const results::Placings& placings) {
  const Placing& best = placings.rows.front();
  const results::Plugin& plugin = results.plugin_of(*best.entry);
  std::vector<std::string> costs{duration(best.summary.ns_per_sample) +
                                 (plugin.is_interpreted() ? " in its interpreter" : "")};
  if (best.summary.multiplications)
    costs.push_back(grouped(best.summary.multiplications) + " multiplications");
  std::string text = fmt::format("A step of {} takes {}", best.entry->label, listed(costs));
  if (const std::size_t models = best.entry->models; models > 1) {
    text += fmt::format(" for its {} models", models);
    if (best.summary.bytes) text += ", which hold " + memory_size(best.summary.bytes);
  } else if (best.summary.bytes) {
    text += ", and its model holds " + memory_size(best.summary.bytes);
  }
  text += '.';

  // Times are compared only within one execution and language, and only where noise cannot explain
  // the gap.
  const auto time = [](const Placing& row) { return row.summary.ns_per_sample.value_or(0); };
  const Placing* cheapest = &best;
  for (const Placing& row : placings.rows) {
    if (row.verdict == Verdict::tied && row.entry->execution == best.entry->execution &&
        results.plugin_of(*row.entry).language == plugin.language &&
        !results.plugin_of(*row.entry).is_baseline.value_or(false) && time(row) < time(*cheapest))
      cheapest = &row;
  }
  if (time(*cheapest) >= time(best) / 2 || plugin.is_baseline.value_or(false)) return text;
  return fmt::format("{} {} is about as accurate, and takes {}.", text, cheapest->entry->label,
                     duration(time(*cheapest)));
}

// That can be so only in merged results, and in those of the first release.
bool lacked_last_target(const results::Dataset& dataset, const results::Entry& baseline,
                        const results::Entry& winner) {
  const bool winner_had_it =
      winner.view.difference || winner.view.target_difference ||
      std::ranges::any_of(winner.view.inputs, [&](const std::string& name) {
        return name == dataset.target || name.starts_with(dataset.target + "[n");
      });
  return winner_had_it && !baseline.follows_target &&
         (dataset.protocol.kind != results::ProtocolKind::online || dataset.incomplete > 0);
}

double size_of(const results::Placings& placings, const Placing& row) {
  return placings.measure->size_of(row.score.value_or(HUGE_VAL));
}

// A fancier baseline may lead the plain one by chance, so this names the suite's first that nothing
// has beaten.
std::string tell_no_gain(const results::Results& results, const results::Placings& placings,
                         const Placing& best_baseline) {
  const results::Measure& measure = *placings.measure;
  const double least = size_of(placings, placings.rows.front());
  const Placing* named = &best_baseline;
  for (const Placing& row : placings.rows) {
    if (row.entry < named->entry && results.plugin_of(*row.entry).is_baseline.value_or(false) &&
        least > 0.99 * size_of(placings, row))
      named = &row;
  }
  const bool is_best = size_of(placings, *named) == least;
  return fmt::format(
      "Nothing beats the naive baseline, {}{}.", named->entry->label,
      is_best ? "" : std::string(", by as much as 1% of its ") + measure.traits.noun);
}

// The lead over the naive baseline: as a sentence for anyone, and as one for a specialist. Where
// there is no lead to measure, they are the same.
struct Gain {
  std::string plain;
  std::string exact = plain;
};

Gain tell_gain(const results::Results& results, const results::Dataset& dataset,
               const results::Placings& placings) {
  const auto first = [&](bool is_baseline) {
    return std::ranges::find_if(placings.rows, [&](const Placing& row) {
      return row.score && results.plugin_of(*row.entry).is_baseline.value_or(false) == is_baseline;
    });
  };
  const auto winner = first(false);
  const auto naive = first(true);
  if (winner == placings.rows.end() || naive == placings.rows.end()) return {};
  const double ratio = size_of(placings, *winner) / size_of(placings, *naive);
  const std::string& baseline = naive->entry->label;
  if (!(ratio <= 0.99)) return {tell_no_gain(results, placings, *naive)};
  if (lacked_last_target(dataset, *naive->entry, *winner->entry)) {
    return {fmt::format(
        "It always had the last target and the baseline {} did not, so its lead over that shows "
        "nothing; run them in one suite.",
        baseline)};
  }
  if (naive->verdict == Verdict::tied)
    return {
        fmt::format("Nothing beats the naive baseline, {}, by more than chance could.", baseline)};
  const std::string plain = tell_plain_gain(dataset, placings, *winner, *naive);
  if (naive->count) {
    return {plain,
            fmt::format("The naive baseline, {}, has {}{}.", baseline,
                        score_phrase(*placings.measure, naive->score),
                        naive->verdict == Verdict::unclear ? ", which is not surely more" : "")};
  }
  return {plain, fmt::format("That is {} dB ahead of the naive baseline, {}{}.",
                             decibels(-20 * std::log10(ratio)), baseline,
                             naive->verdict == Verdict::unclear ? ", though not surely" : "")};
}

std::string tell_giveaways(const results::Dataset& dataset) {
  const std::vector<std::string>& names = dataset.giveaways;
  if (names.empty()) return "";
  const char* them = names.size() == 1 ? "it" : "them";
  return fmt::format(
      "But {0} is almost exactly a function of {1} in the same row, which may give the answer "
      "away. Unless you would know {2} before {0}, leave {2} out, with --exclude {3} or in the "
      "suite's inputs.",
      dataset.outputs.empty() ? dataset.target : "a target", listed(names), them,
      base::shell_word(fmt::to_string(fmt::join(names, ","))));
}

std::string tell_code(const results::Dataset& dataset) {
  if (!dataset.target_code) return "";
  return fmt::format(
      "But the target's value {0} looks like a code for a missing one. If it is, these scores mean "
      "nothing until you give --missing={0}.",
      *dataset.target_code);
}

std::string tell_optimism(const results::Dataset& dataset, const results::Entry& best) {
  if (best.search && dataset.is_tuned_on_test())
    return "It was tuned on the test data, so that score is optimistic.";
  return best.sweep ? "It is the best point of a sweep, so that score is optimistic." : "";
}

std::string tell_trust(const results::Dataset& dataset, const results::Entry& best) {
  if (results::is_vouched_for(dataset, best)) return "";
  return "But that score is untested: see the notes on its call.";
}

std::string tell_winner(const results::Dataset& dataset, const results::Placings& placings) {
  const results::Measure& measure = *placings.measure;
  const Placing& best = placings.rows.front();
  const bool is_alone = placings.rows.size() == 1 || !placings.rows[1].score;
  const bool has_truth =
      !dataset.truth.empty() && measure.traits.source != results::Measure::Source::weights;
  std::string text =
      fmt::format("{} has {} {}{}, {}", best.entry->label, is_alone ? "the only" : "the lowest",
                  measure_noun(dataset, measure), has_truth ? " against the truth" : "",
                  score_phrase(measure, best.score));
  if (best.count)
    text += fmt::format(": {} wrong, with a 95% interval of {}", count_text(best.count),
                        interval_text(measure, best.interval));
  return text + '.';
}

std::string tell_dissents(const results::Dataset& dataset) {
  std::vector<std::string> sentences;
  for (const auto& [measure, winner, score, leader_score] : results::dissents(dataset)) {
    sentences.push_back(fmt::format(
        R"(But the measures disagree: {} has the lowest {}, {}{}. To rank by that, set measure = "{}".)",
        winner->label, measure->traits.noun, score_phrase(*measure, score),
        leader_score ? " against " + score_phrase(*measure, leader_score)
                     : ", which the first does not have",
        measure->traits.name));
  }
  return fmt::to_string(fmt::join(sentences, " "));
}

std::string tell_unmeasured(const results::Placings& placings) {
  const auto labels =
      labels_where(placings, [](const Placing& row) { return row.summary.is_ok() && !row.score; });
  if (labels.empty()) return "";
  return fmt::format("{} {} no {}, and so no place.", listed(labels),
                     labels.size() == 1 ? "has" : "have", placings.measure->traits.noun);
}

std::string paragraph_of(std::vector<std::string> sentences) {
  std::erase(sentences, "");
  return fmt::to_string(fmt::join(sentences, " "));
}

std::string tell_scoreless(const results::Placings& placings) {
  std::vector<std::string> sentences{tell_unmeasured(placings)};
  for (const auto status : {results::Status::diverged, results::Status::failed}) {
    const auto labels =
        labels_where(placings, [&](auto& row) { return row.summary.status == status; });
    if (!labels.empty())
      sentences.push_back(fmt::format("{} {}.", listed(labels), to_string(status)));
  }
  return paragraph_of(sentences);
}

}  // namespace

Outcome tell_outcome(const results::Results& results, const results::Dataset& dataset,
                     const results::Placings& placings) {
  if (!placings.rows.front().score)
    return {paragraph_of({"No algorithm has a score.", tell_scoreless(placings)})};
  const results::Entry& best = *placings.rows.front().entry;
  const Gain gain = tell_gain(results, dataset, placings);
  const std::string cautions =
      paragraph_of({paragraph_of(dataset.warnings), tell_code(dataset), tell_giveaways(dataset),
                    tell_inputs(results, dataset, best), tell_optimism(dataset, best)});
  const std::string doubts =
      paragraph_of({describe_decisive(dataset, placings), tell_dissents(dataset)});
  const std::string typical = tell_typical_error(dataset, placings);
  const bool tells_task = !typical.empty() || best.unfed || dataset.task != results::Task();
  const std::string service =
      tells_task
          ? paragraph_of({tell_leads_and_intervals(dataset, best),
                          tell_assumptions(results, dataset, best), tell_unfed(dataset, placings)})
          : "";
  if (typical.empty())
    return {paragraph_of({tell_winner(dataset, placings), tell_trust(dataset, best), gain.exact,
                          cautions, service, tell_gaps(dataset, placings), doubts,
                          tell_cost(results, placings), tell_scoreless(placings)})};
  return {paragraph_of({typical, gain.plain, tell_trust(dataset, best), cautions, doubts, service,
                        tell_main_inputs(dataset, best)}),
          paragraph_of({tell_winner(dataset, placings), gain.exact == gain.plain ? "" : gain.exact,
                        tell_gaps(dataset, placings), tell_cost(results, placings),
                        tell_scoreless(placings)})};
}

std::string describe_outcome(const results::Results& results, const results::Dataset& dataset,
                             const results::Placings& placings) {
  const auto [lead, details] = tell_outcome(results, dataset, placings);
  return paragraph_of({lead, details});
}

std::string describe_overall(const results::Results& results) {
  const auto overall = results::rank_overall(results);
  const std::size_t count = results::experiments(results).size();
  if (!overall || count < fewest_datasets_for_ranks) return "";
  const auto& [ranks, friedman, critical_difference] = overall->test;
  std::vector<std::string> first;
  std::vector<std::string> near;
  for (std::size_t i = 0; i < ranks.size() && ranks[i] - ranks[0] < critical_difference; ++i)
    (ranks[i] == ranks[0] ? first : near).push_back(overall->labels[i]);
  const std::string lead =
      fmt::format("{} {} the best mean rank over the {} datasets, {:.2f}.", listed(first),
                  first.size() == 1 ? "has" : "share", count, ranks[0]);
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
