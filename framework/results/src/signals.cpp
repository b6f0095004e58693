#include <algorithm>
#include <cmath>
#include <results/calls.hpp>
#include <results/signals.hpp>
#include <results/summary.hpp>

namespace kafbench::results {

std::vector<OutputScore> output_scores(const Dataset& dataset, const Entry& entry) {
  std::vector<OutputScore> scores(dataset.outputs.size());
  if (!mean_rmse(entry) ||
      (entry.call &&
       !own_source_of_score(*entry.call, dataset.protocol.kind, default_measure()).empty()))
    return scores;
  const auto figure = [&](const char* name, std::size_t output) {
    const auto found = entry.curves.find(name);
    return found == entry.curves.end() ? std::nan("") : found->second[output];
  };
  for (std::size_t k = 0; k < scores.size(); ++k) {
    if (const double mse = figure("output mse", k); mse >= 0) scores[k].rmse = std::sqrt(mse);
    if (const double nmse = figure("output nmse", k); nmse >= 0)
      scores[k].nmse_db = 10 * std::log10(nmse);
  }
  return scores;
}

const std::string& output_name(const Dataset& dataset, std::size_t output) {
  return dataset.outputs.empty() ? dataset.target : dataset.outputs[output];
}

std::vector<SpectralLine> spectral_lines(const Spectra& spectra, const Curve& densities,
                                         std::size_t output) {
  if (densities.empty()) return {};
  const std::size_t length = spectra.length;
  const std::span own = std::span(densities).subspan(output * length, length);
  const double rate = spectra.sample_rate.value_or(1);
  std::vector<SpectralLine> lines;
  const auto add = [&](std::size_t k, double density) {
    lines.push_back(
        {rate * (static_cast<double>(k) / static_cast<double>(length) - 0.5), density / rate});
  };
  if (!spectra.is_real) {
    for (std::size_t k = 0; k < length; ++k) add(k, own[k]);
    return lines;
  }
  // 0 and ½ are their own negatives.
  add(length / 2, own[length / 2]);
  for (std::size_t k = length / 2 + 1; k < length; ++k) add(k, own[k] + own[length - k]);
  add(length, own[0]);
  return lines;
}

std::vector<Complex> constellation_points(const Constellation& constellation, const Entry& entry,
                                          std::size_t output) {
  const Curve& parts = entry.constellation;
  std::vector<Complex> points;
  for (std::size_t at = 2 * output; at < parts.size(); at += 2 * constellation.symbols.size())
    points.emplace_back(parts[at], parts[at + 1]);
  return points;
}

std::vector<const Entry*> constellation_entries(const Results& results, const Dataset& dataset) {
  if (!dataset.constellation) return {};
  const std::size_t most_charts = dataset.sweep ? 3 : 12;
  const std::size_t most =
      std::max<std::size_t>(most_charts / dataset.constellation->symbols.size(), 1);
  std::vector<const Entry*> entries;
  for (const Standing& row : ranking(dataset)) {
    if (row.summary.is_ok() && !row.entry->constellation.empty()) entries.push_back(row.entry);
  }
  const auto is_baseline = [&](const Entry* entry) {
    return results.plugin_of(*entry).is_baseline.value_or(false);
  };
  if (!std::ranges::all_of(entries, is_baseline)) std::erase_if(entries, is_baseline);
  entries.resize(std::min(entries.size(), most));
  return entries;
}

}  // namespace kafbench::results
