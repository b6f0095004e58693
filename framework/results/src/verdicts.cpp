#include <results/verdicts.hpp>

#include <algorithm>
#include <cmath>
#include <results/convergence.hpp>
#include <results/experiments.hpp>
#include <results/summary.hpp>

namespace kafbench::results {
namespace {

struct OtherFigure {
  std::string_view name;
  std::optional<double> Summary::*member;
};
constexpr std::array other_figures{OtherFigure{"mse_db", &Summary::mse_db},
                                   OtherFigure{"spread", &Summary::spread},
                                   OtherFigure{"multiplications", &Summary::multiplications},
                                   OtherFigure{"atoms", &Summary::atoms}};

bool beats(const Assertion& claim, const Dataset& dataset, double value, double other) {
  const Measure* measure = find_measure(claim.measure);
  if (claim.measure == "mse_db") return other - value > 20 * std::log10(1 + rounding_gap);
  return value < other &&
         (measure == nullptr || !measure->is_rounding(other, value, target_variance(dataset)));
}

// An algorithm that diverged is worse than any that did not. One that failed tells us nothing.
double figure(const Dataset& dataset, const std::string& label, const Assertion& claim) {
  std::optional<double> value;
  if (const Entry* entry = find_entry(dataset, label)) {
    const Summary summary = summarize(*entry);
    if (summary.status == Status::diverged) return HUGE_VAL;
    const Measure* measure = find_measure(claim.measure);
    value =
        measure != nullptr
            ? measure->score(*entry)
            : summary.*std::ranges::find(other_figures, claim.measure, &OtherFigure::name)->member;
    if (claim.samples && value) {
      const double mse = claimed_mse(claim, dataset, *entry, entry->mse_curve, entry->test_curve);
      value = claim.measure == "rmse" ? std::sqrt(mse) : 10 * std::log10(mse);
    }
  } else {
    value = published_rmse(*std::ranges::find(dataset.references, label, &Published::label));
  }
  return value.value_or(std::nan(""));
}

Comparison compare(const std::string& subject, double value, std::string other, double limit,
                   bool holds) {
  const auto finite = [](double number) {
    return std::isfinite(number) ? std::optional(number) : std::nullopt;
  };
  Comparison comparison{.subject = subject,
                        .value = finite(value),
                        .other = std::move(other),
                        .other_value = finite(limit)};
  if (!std::isnan(value) && !std::isnan(limit)) comparison.holds = holds;
  return comparison;
}

Comparison against_reference(const Assertion& claim, const Entry& entry, double value,
                             const RunErrors& runs) {
  Curve powers = runs.contains(entry.label) ? runs.at(entry.label) : Curve();
  const Measure* measure = find_measure(claim.measure);
  for (const Run& run : entry.runs) {
    if (claim.samples) break;
    powers.push_back(measure == nullptr ? run.outcome.mse
                                        : measure->loss_of(run.outcome).value_or(0) /
                                              measure->unit(run.outcome.target_variance));
  }
  const double reference =
      claim.references[std::ranges::find(claim.subjects, entry.label) - claim.subjects.begin()];
  std::vector<double> range;
  if (std::isfinite(value) && powers.size() > 1)
    range = {10 * std::log10(std::ranges::min(powers)), 10 * std::log10(std::ranges::max(powers))};
  Comparison comparison =
      compare(entry.label, value, "reference", reference,
              std::abs(value - reference) <= claim.within_db ||
                  (!range.empty() && range[0] <= reference && reference <= range[1]));
  comparison.margin = claim.within_db;
  comparison.range = range;
  return comparison;
}

std::vector<Comparison> comparisons(const Assertion& claim, const Dataset& dataset,
                                    const std::string& subject, const RunErrors& runs) {
  const double value = figure(dataset, subject, claim);
  if (!claim.references.empty())
    return {against_reference(claim, *find_entry(dataset, subject), value, runs)};
  std::vector<Comparison> all;
  for (const std::string& rival : claim.rivals) {
    const double other = figure(dataset, rival, claim);
    all.push_back(compare(subject, value, rival, other, beats(claim, dataset, value, other)));
    if (claim.measure == "spread" && value == greatest_spread && other == value)
      all.back().holds.reset();
  }
  if (!all.empty()) return all;
  if (claim.bound) return {compare(subject, value, "", *claim.bound, value <= *claim.bound)};

  const Published published = find_entry(dataset, subject)->published.value_or(Published{});
  const double rmse = published_rmse(published).value_or(std::nan(""));
  if (!claim.deviations) return {compare(subject, value, "published", rmse, value <= rmse)};
  const double margin = *claim.deviations * published.rmse_std.value_or(0);
  all.push_back(compare(subject, value, "published", rmse, std::abs(value - rmse) <= margin));
  all.back().margin = margin;
  return all;
}

}  // namespace

std::vector<std::string> claimable_figures() {
  std::vector<std::string> names = measure_names();
  for (const OtherFigure& other : other_figures) names.emplace_back(other.name);
  return names;
}

bool is_in_decibels(std::string_view figure) { return figure.ends_with("_db"); }

double claimed_mse(const Assertion& claim, const Dataset& dataset, const Entry& entry,
                   const Curve& mse_curve, const Curve& test_curve) {
  const auto [first, end] = claim.samples.value_or(std::pair(0, dataset.protocol.samples));
  if (!claim.on_test_curve) return mean_between(dataset.edges_of(entry), mse_curve, first, end);
  if (test_curve.empty()) return std::nan("");
  // A point stands for the steps up to the next one.
  std::vector<std::size_t> edges = entry.test_steps;
  edges.push_back(edges.back() + 1);
  return mean_between(edges, test_curve, first, end);
}

Claim judge(const Assertion& claim, const Dataset& dataset, const RunErrors& runs) {
  Claim judged{.text = claim.text,
               .source = claim.source,
               .measure = claim.measure,
               .has_rivals = !claim.rivals.empty(),
               .needed = claim.needed,
               .on_test_curve = claim.on_test_curve};
  if (claim.samples) judged.samples = {claim.samples->first, claim.samples->second};
  bool fails = false;
  bool is_open = false;
  for (const std::string& subject : claim.subjects) {
    std::size_t won = 0;
    std::size_t unknown = 0;
    for (Comparison& comparison : comparisons(claim, dataset, subject, runs)) {
      won += comparison.holds.value_or(false) ? 1 : 0;
      unknown += comparison.holds ? 0 : 1;
      judged.comparisons.push_back(std::move(comparison));
    }
    fails = fails || won + unknown < claim.needed;
    is_open = is_open || won < claim.needed;
  }
  if (fails || !is_open) judged.holds = !fails;
  return judged;
}

}  // namespace kafbench::results
