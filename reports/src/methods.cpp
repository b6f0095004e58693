// What an error is, how algorithms were run, how parameters were chosen, and how differences were
// tested.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <reports/wording.hpp>
#include <set>

namespace kafbench::reports {
namespace {

using results::Measure;
using results::Method;

std::string tell_draw_score(const results::Dataset& dataset,
                            const results::ResolvedTuning& tuning) {
  const Measure& measure = results::measure_called(tuning.measure);
  if (measure.traits.source == Measure::Source::weights)
    return fmt::format(
        " Draws are scored by their {}, so tuning uses the truth: the true weights, "
        "which no real filter has.",
        measure.traits.noun);
  std::string text;
  if (&measure != &results::default_measure() || &measure != &results::measure_of(dataset))
    text = fmt::format(" Draws are compared by their {}.", measure_noun(dataset, measure));
  if (measure.traits.is_for_tuning) text += fmt::format(" {}", measure.traits.meaning);
  if (tuning.against_truth)
    text += " Draws are scored against the truth, which no real filter has.";
  if (!tuning.against_truth && !dataset.truth.empty())
    text += " Draws are scored against the target, and not the truth.";
  return text;
}

// Only merged results need it: a suite's own baselines would be named in every report.
std::string tell_untuned(const results::Dataset& dataset) {
  std::set<std::size_t> tuning_suites;
  for (const results::Entry& entry : dataset.entries) {
    if (entry.search) tuning_suites.insert(entry.execution);
  }
  std::vector<std::string> labels;
  for (const results::Entry& entry : dataset.entries) {
    if (!tuning_suites.contains(entry.execution)) labels.push_back(entry.label);
  }
  if (labels.empty()) return "";
  return fmt::format(" But {} {} not tuned.", listed(labels), labels.size() == 1 ? "is" : "are");
}

std::string tell_sampled_test(const results::Dataset& dataset, const results::Placings& placings) {
  const Measure& measure = *placings.measure;
  const std::string values =
      fmt::format("{}s{}", measure.traits.noun, measure.is_in_decibels() ? ", in decibels" : "");
  if (placings.method == Method::paired_t)
    return fmt::format("the paired t test on the runs' {}. Intervals are Student's", values);
  if (placings.method == Method::combined_f)
    return fmt::format(
        "the combined 5×2cv F test on the folds' {}. Intervals are widened for the "
        "overlap of the folds",
        values);
  return fmt::format(
      "the Diebold–Mariano test on the {}{}. It and the intervals use an autocorrelation-robust "
      "variance, from {} cosines",
      measure.traits.losses,
      results::runs_differ(dataset)
          ? ", or the paired t test on the runs where that gives more, since they share one stream"
          : "",
      placings.cosines);
}

void add_once(std::vector<std::string>& names, const std::string& name) {
  if (std::ranges::count(names, name) == 0) names.push_back(name);
}

std::string tell_models(const results::Dataset& dataset, std::size_t models,
                        const std::vector<std::string>& labels) {
  const char* share = "output";
  if (models > dataset.count_outputs())
    share = dataset.outputs.empty() ? "part of the target" : "part of each output";
  return labels.size() == 1
             ? fmt::format("{} ran as {} models, one for each {}, and its costs count them all.",
                           labels[0], models, share)
             : fmt::format(
                   "{} each ran as {} models, one for each {}, and their costs count them all.",
                   listed(labels), models, share);
}

}  // namespace

std::string describe_errors(const results::Dataset& dataset) {
  if (dataset.outputs.empty())
    return dataset.is_complex ? "The target is complex, so the size of an error is |d − y|." : "";
  return fmt::format(
      "{}The {} outputs may have different units, so their NMSE is the mean of each one's. For one "
      "MSE, RMSE or MAE of them all, each is first scaled to the geometric mean of their "
      "variances.",
      dataset.is_complex ? "The size of a complex error is |d − y|. " : "", dataset.outputs.size());
}

// A baseline treats each number by itself in any case, so nothing is said of it.
std::string describe_models(const results::Results& results, const results::Dataset& dataset) {
  std::vector<std::string> by_parts;
  std::map<std::size_t, std::vector<std::string>> by_models;
  for (const results::Entry& entry : dataset.entries) {
    if (results.plugin_of(entry).is_baseline.value_or(false)) continue;
    if (entry.is_by_parts) add_once(by_parts, entry.series());
    if (entry.models > 1) add_once(by_models[entry.models], entry.series());
  }
  std::vector<std::string> sentences;
  if (!by_parts.empty())
    sentences.push_back(
        fmt::format("{} {} only real numbers, and so ran on the real and imaginary parts.",
                    listed(by_parts), by_parts.size() == 1 ? "takes" : "take"));
  for (const auto& [models, labels] : by_models)
    sentences.push_back(tell_models(dataset, models, labels));
  return fmt::to_string(fmt::join(sentences, " "));
}

std::string describe_tuning(const results::Dataset& dataset) {
  if (!dataset.tuning) return "";
  const results::ResolvedTuning& tuning = *dataset.tuning;
  const auto count = [](std::size_t value) { return grouped(static_cast<double>(value)); };
  const bool only_lists = std::ranges::all_of(dataset.entries, [&](const results::Entry& entry) {
    return !entry.search || entry.search->draw_count() < tuning.draws;
  });
  std::string search = only_lists
                           ? "Tuned by trying every combination of the listed values."
                           : fmt::format("Tuned by {}, with up to {} draws for each algorithm.",
                                         tuning.method == results::TuningMethod::grid
                                             ? "a grid"
                                             : "a coarse, then a fine random search",
                                         count(tuning.draws));
  search += tell_untuned(dataset) + tell_draw_score(dataset, tuning);
  if (dataset.task.given > 0 && tuning.validation > 0)
    search += fmt::format(
        " A draw is scored in free run, over {} stretches that are each learned afterwards.",
        results::validation_runs);
  if (dataset.task.first_lead > 0) search += " A draw runs at up to five of the leads.";
  if (tuning.on_test)
    return search +
           " The choice was made on the test score itself, so the tuned scores are optimistic.";
  if (tuning.pilot_runs > 0)
    return fmt::format(
        "{} One choice serves all runs. It was made on {} pilot run{}, drawn apart and never "
        "scored.",
        search, count(tuning.pilot_runs), tuning.pilot_runs == 1 ? "" : "s");
  return fmt::format(
      "{} Each run chooses for itself, on the last {} of its first {} samples. No draw sees a "
      "scored sample.",
      search, count(tuning.validation), count(tuning.known));
}

std::string describe_test(const results::Dataset& dataset, const results::Placings& placings) {
  const Measure& measure = *placings.measure;
  const bool is_sampled = placings.method != Method::none;
  if (!is_sampled && measure.traits.source == Measure::Source::weights)
    return "There are no intervals or tests: they need several runs, each on data of its own.";
  if (!is_sampled && !measure.counts_errors())
    return "There are no intervals or tests: they need 20 scored samples, and results that hold "
           "their losses.";
  std::string test = is_sampled ? tell_sampled_test(dataset, placings) : "";
  if (measure.counts_errors()) {
    test = is_sampled
               ? fmt::format(
                     "the exact binomial test on the two counts of errors or, if it gives more, "
                     "{}, and at least as wide as Clopper and Pearson's",
                     test)
               : "the exact binomial test on the two counts of errors. Intervals are Clopper "
                 "and Pearson's";
  }
  return fmt::format(
      "Each p sets an algorithm against the best, after Holm's correction; under 0.05 it is "
      "“worse”. Otherwise it is “tied” within {:.0f}% of the best {}, and “unclear” beyond that. A "
      "gap under {}% is rounding, and always a tie. p is from {}.",
      100 * results::tie_gap, measure_noun(dataset, measure), 100 * results::rounding_gap, test);
}

}  // namespace kafbench::reports
