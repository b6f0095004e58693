#include <algorithm>
#include <cmath>
#include <results/convergence.hpp>
#include <results/summary.hpp>

namespace kafbench::results {
namespace {

double default_threshold(const Results& results, const Dataset& dataset, const Phase& phase) {
  for (const bool with_baselines : {false, true}) {
    Curve levels;
    for (std::size_t i = 0; i < phase.entries.size(); ++i) {
      const bool is_baseline = results.plugin_of(dataset.entries[i]).is_baseline.value_or(false);
      const std::optional<double>& level = phase.entries[i].steady_db;
      if (level && (with_baselines || !is_baseline)) levels.push_back(*level);
    }
    std::ranges::sort(levels);
    if (!levels.empty()) return std::min(levels[(levels.size() - 1) / 2] + 3, 0.0);
  }
  return 0;
}

// A quiet start or a lucky stretch is not convergence, so the level must hold to the end.
std::optional<std::size_t> samples_to_reach(const Dataset& dataset, const Entry& entry,
                                            const Phase& phase, double variance) {
  const std::vector<std::size_t>& edges = dataset.edges_of(entry);
  const std::size_t length = phase.end - phase.first;
  const std::size_t window = std::min(std::max<std::size_t>(length / 20, 10), length);
  const auto is_low = [&](double mse) { return level_db(mse, variance) <= phase.threshold_db; };
  std::optional<std::size_t> reached;
  for (std::size_t bin = entry.mse_curve.size(); bin-- > 0 && edges[bin] >= phase.first;) {
    if (edges[bin] >= phase.end) continue;
    const std::size_t first = std::min(edges[bin], phase.end - window);
    if (!is_low(mse_between(dataset, entry, first, first + window))) break;
    if (is_low(entry.mse_curve[bin])) reached = edges[bin] - phase.first;
  }
  return reached;
}

Phase measure_phase(const Results& results, const Dataset& dataset, std::size_t first,
                    std::size_t end) {
  const double variance = target_variance(dataset);
  Phase phase{.first = first, .end = end};
  for (const Entry& entry : dataset.entries) {
    const double mse = mse_between(dataset, entry, steady_start(first, end), end);
    phase.entries.push_back({status_of(entry) == Status::ok && std::isfinite(mse)
                                 ? std::optional(level_db(mse, variance))
                                 : std::nullopt});
  }
  phase.threshold_db = dataset.threshold_db.value_or(default_threshold(results, dataset, phase));
  for (std::size_t i = 0; i < phase.entries.size(); ++i) {
    if (phase.entries[i].steady_db)
      phase.entries[i].samples = samples_to_reach(dataset, dataset.entries[i], phase, variance);
  }
  return phase;
}

}  // namespace

double mse_between(const Dataset& dataset, const Entry& entry, std::size_t first, std::size_t end) {
  return mean_between(dataset.edges_of(entry), entry.mse_curve, first, end);
}

double mean_between(const std::vector<std::size_t>& edges, const Curve& curve, std::size_t first,
                    std::size_t end) {
  double squares = 0;
  for (std::size_t bin = 0; bin < curve.size(); ++bin) {
    const std::size_t from = std::max(edges[bin], first);
    const std::size_t to = std::min(edges[bin + 1], end);
    if (from < to) squares += curve[bin] * static_cast<double>(to - from);
  }
  return squares / static_cast<double>(end - first);
}

std::vector<Phase> phases(const Results& results, const Dataset& dataset) {
  const ResolvedProtocol& protocol = dataset.protocol;
  const std::size_t learned =
      protocol.kind == ProtocolKind::online ? protocol.samples : protocol.unscored;
  std::vector<Phase> found;
  std::size_t first = 0;
  for (const std::size_t change : dataset.changes) {
    if (change <= first || change >= learned) continue;
    found.push_back(measure_phase(results, dataset, first, change));
    first = change;
  }
  found.push_back(measure_phase(results, dataset, first, learned));
  return found;
}

}  // namespace kafbench::results
