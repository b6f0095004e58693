#include <results/verdicts.hpp>

#include <algorithm>
#include <cmath>
#include <results/convergence.hpp>
#include <results/summary.hpp>

namespace kafbench::results {
namespace {

const Entry* find_entry(const Dataset& dataset, const std::string& label) {
  const auto found = std::ranges::find(dataset.entries, label, &Entry::label);
  return found == dataset.entries.end() ? nullptr : &*found;
}

// An algorithm that diverged is worse than any that did not. One that failed tells us nothing.
double figure(const Dataset& dataset, const std::string& label, const Assertion& claim) {
  const std::string& measure = claim.measure;
  std::optional<double> value;
  if (const Entry* entry = find_entry(dataset, label)) {
    const Summary summary = summarize(*entry);
    if (summary.status == Status::diverged) return HUGE_VAL;
    if (measure == "rmse") value = summary.rmse;
    if (claim.samples && value)
      value = std::sqrt(mse_between(dataset, *entry, claim.samples->first, claim.samples->second));
    if (measure == "spread") value = summary.spread;
    if (measure == "multiplications") value = summary.multiplications;
    if (measure == "atoms") value = summary.atoms;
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

std::vector<Comparison> comparisons(const Assertion& claim, const Dataset& dataset,
                                    const std::string& subject) {
  const double value = figure(dataset, subject, claim);
  std::vector<Comparison> all;
  for (const std::string& rival : claim.rivals) {
    const double other = figure(dataset, rival, claim);
    all.push_back(compare(subject, value, rival, other, value < other));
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

Claim judge(const Assertion& claim, const Dataset& dataset) {
  Claim judged{.text = claim.text,
               .source = claim.source,
               .measure = claim.measure,
               .has_rivals = !claim.rivals.empty(),
               .needed = claim.needed};
  if (claim.samples) judged.samples = {claim.samples->first, claim.samples->second};
  bool fails = false;
  bool is_open = false;
  for (const std::string& subject : claim.subjects) {
    std::size_t won = 0;
    std::size_t unknown = 0;
    for (Comparison& comparison : comparisons(claim, dataset, subject)) {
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
