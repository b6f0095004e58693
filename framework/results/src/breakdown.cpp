#include <algorithm>
#include <cmath>
#include <results/breakdown.hpp>

namespace kafbench::results {
namespace {

constexpr std::size_t most_dominant = 5;

const Curve& curve_of(const Entry& entry, const std::string& name) {
  static const Curve none;
  const auto found = entry.curves.find(name);
  return found == entry.curves.end() ? none : found->second;
}

double score_of(const Dataset& dataset, double loss) {
  if (measure_of(dataset).is_in_decibels()) return 10 * std::log10(loss);
  return measure_of(dataset).traits.scale == Measure::Scale::root ? std::sqrt(loss) : loss;
}

bool has_breakdown(const Entry& entry) {
  return curve_of(entry, "worst losses").size() == curve_of(entry, "worst samples").size() + 1;
}

// A sample that is not among the entry's own worst stays in its sum, where it counts for little.
double sum_without(const Entry& entry, const std::vector<std::size_t>& left_out) {
  const Curve& losses = curve_of(entry, "worst losses");
  const Curve& samples = curve_of(entry, "worst samples");
  double sum = losses.back();
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const auto is_it = [&](std::size_t sample) {
      return static_cast<double>(sample) == samples[i];
    };
    sum += std::ranges::any_of(left_out, is_it) ? 0 : losses[i];
  }
  return sum;
}

std::size_t scored_samples(const Dataset& dataset) {
  return dataset.protocol.samples - dataset.protocol.unscored;
}

}  // namespace

bool can_break_down(const Measure& measure) {
  return measure.traits.source == Measure::Source::predictions && !measure.traits.is_of_learning;
}

std::vector<std::size_t> dominant_samples(const Dataset& dataset, const Entry& entry) {
  if (!has_breakdown(entry)) return {};
  const Curve& worst = curve_of(entry, "worst samples");
  const std::size_t most = std::min({most_dominant, worst.size(), scored_samples(dataset) / 10});
  std::vector<std::size_t> samples;
  std::size_t dominant = 0;
  for (std::size_t i = 0; i < most && worst[i] >= 0 && worst[i] < 0x1p53; ++i) {
    samples.push_back(static_cast<std::size_t>(worst[i]));
    if (curve_of(entry, "worst losses")[i] > sum_without(entry, samples)) dominant = i + 1;
  }
  samples.resize(dominant);
  std::ranges::sort(samples);
  return samples;
}

std::optional<Decisive> find_decisive(const Dataset& dataset, const Placings& placings) {
  std::vector<const Entry*> ranked;
  for (const Placing& row : placings.rows) {
    if (row.score) ranked.push_back(row.entry);
  }
  if (ranked.size() < 2 ||
      !std::ranges::all_of(ranked, [](const Entry* entry) { return has_breakdown(*entry); }))
    return std::nullopt;
  for (const Entry* entry : ranked) {
    const std::vector<std::size_t> samples = dominant_samples(dataset, *entry);
    if (samples.empty()) continue;
    const Entry* winner = std::ranges::min(
        ranked, {}, [&](const Entry* rival) { return sum_without(*rival, samples); });
    if (entry != ranked[0] && winner != entry) continue;
    const auto left = static_cast<double>(scored_samples(dataset) - samples.size());
    return Decisive{entry, samples, 1 - sum_without(*entry, samples) / sum_without(*entry, {}),
                    winner, score_of(dataset, sum_without(*winner, samples) / left)};
  }
  return std::nullopt;
}

Curve series_scores(const Dataset& dataset, const Entry& entry) {
  Curve scores = curve_of(entry, "series losses");
  if (scores.size() != dataset.series.size()) return {};
  for (double& score : scores) score = score_of(dataset, score);
  return scores;
}

}  // namespace kafbench::results
