#include <algorithm>
#include <array>
#include <cmath>
#include <results/experiments.hpp>
#include <results/significance.hpp>

namespace kafbench::results {
namespace {

constexpr std::size_t fewest_tested_samples = 20;

std::size_t scored_samples(const ResolvedProtocol& protocol) {
  return protocol.samples - protocol.unscored;
}

Curve run_scores(const Entry& entry) {
  Curve scores;
  for (const Run& run : entry.runs) scores.push_back(std::sqrt(run.outcome.mse));
  return scores;
}

Curve minus(Curve values, const Curve& others) {
  for (std::size_t i = 0; i < values.size(); ++i) values[i] -= others[i];
  return values;
}

Method choose_method(const Dataset& dataset) {
  if (dataset.protocol.kind == ProtocolKind::five_by_two) return Method::combined_f;
  if (!has_one_stream(dataset)) return Method::paired_t;
  const bool has_losses = std::ranges::none_of(dataset.entries, &Curve::empty, &Entry::losses);
  return has_losses && scored_samples(dataset.protocol) >= fewest_tested_samples
             ? Method::diebold_mariano
             : Method::none;
}

// More cosines would give more power, but would take slow swings of the error for evidence.
std::size_t count_cosines(const ResolvedProtocol& protocol) {
  return std::min<std::size_t>(std::lround(std::cbrt(scored_samples(protocol))), 32);
}

Interval rmse_interval(const Placings& placings, const Entry& entry) {
  const Curve scores = run_scores(entry);
  if (placings.method == Method::combined_f) return resampled_mean(scores).interval();
  if (placings.method == Method::paired_t) return independent_mean(scores).interval();
  const Interval mse = serial_mean(entry.losses, placings.cosines).interval();
  const Interval along{std::sqrt(std::max(mse.low, 0.0)), std::sqrt(mse.high)};
  if (scores.size() == 1) return along;
  const Interval across = independent_mean(scores).interval();
  return {std::min(along.low, across.low), std::max(along.high, across.high)};
}

double p_value(const Placings& placings, const Entry& entry, const Entry& best) {
  const Curve differences = minus(run_scores(entry), run_scores(best));
  if (placings.method == Method::combined_f) return combined_f_test(differences).p;
  const double across = differences.size() > 1 ? independent_mean(differences).test().p : 0;
  if (placings.method == Method::paired_t) return across;
  // Between randomised algorithms, a difference must also hold from seed to seed.
  return std::max(serial_mean(minus(entry.losses, best.losses), placings.cosines).test().p, across);
}

void measure_gap(const Dataset& dataset, const Placing& best, Placing& row) {
  const double least = best.summary.rmse.value_or(0);
  const double own = row.summary.rmse.value_or(0);
  row.gap = own == least ? 0 : own / least - 1;
  if (has_one_stream(dataset)) return;
  row.runs_behind = std::ranges::count_if(minus(run_scores(*row.entry), run_scores(*best.entry)),
                                          [](double difference) { return difference > 0; });
}

}  // namespace

const char* to_string(Method method) {
  return std::array{"", "5x2cv-f", "paired-t", "diebold-mariano"}.at(static_cast<int>(method));
}

const char* to_string(Verdict verdict) {
  return std::array{"", "best", "tied", "unclear", "worse"}.at(static_cast<int>(verdict));
}

// Runs on a file repeat the same samples, so they are no evidence about other samples.
bool has_one_stream(const Dataset& dataset) {
  return dataset.protocol.kind != ProtocolKind::five_by_two &&
         (dataset.protocol.runs == 1 || !(dataset.is_drawn || dataset.origin.is_generator()));
}

std::size_t loss_stretches(const ResolvedProtocol& protocol) {
  return std::min<std::size_t>(scored_samples(protocol), 512);
}

Placings place(const Dataset& dataset) {
  Placings placings{.method = choose_method(dataset), .cosines = count_cosines(dataset.protocol)};
  std::vector<Placing>& rows = placings.rows;
  Curve p_values;
  for (const Standing& standing : ranking(dataset)) {
    Placing& row = rows.emplace_back(Placing{standing});
    if (!row.summary.rmse) continue;
    if (rows.size() == 1) row.verdict = Verdict::best;
    if (rows.size() > 1) measure_gap(dataset, rows.front(), row);
    if (placings.method == Method::none) continue;
    const auto [low, high] = rmse_interval(placings, *row.entry);
    row.interval = {std::max(low, 0.0), high};
    if (rows.size() > 1) p_values.push_back(p_value(placings, *row.entry, *rows.front().entry));
  }
  const Curve adjusted = holm(p_values);
  for (std::size_t i = 0; i < adjusted.size(); ++i) {
    Placing& row = rows[i + 1];
    row.p = p_values[i];
    row.adjusted_p = adjusted[i];
    row.verdict = row.gap <= tie_gap ? Verdict::tied : Verdict::unclear;
    if (adjusted[i] < significance_level) row.verdict = Verdict::worse;
  }
  return placings;
}

std::optional<double> ranked_score(const Experiment& experiment, const Entry& algorithm) {
  double score = 1;
  for (const Dataset* dataset : experiment.datasets) {
    const Entry* entry = find_entry(*dataset, algorithm.label);
    if (entry == nullptr || entry->plugin != algorithm.plugin) return std::nullopt;
    if (status_of(*entry) == Status::failed) return std::nullopt;
    score *= std::pow(mean_rmse(*entry).value_or(HUGE_VAL),
                      1 / static_cast<double>(experiment.datasets.size()));
  }
  return std::isnan(score) ? HUGE_VAL : score;  // exact at one point, and diverged at another
}

std::optional<OverallRanks> rank_overall(const Results& results) {
  const std::vector<Experiment> all = experiments(results);
  if (all.size() < 2) return std::nullopt;
  OverallRanks overall;
  std::vector<Curve> scores(all.size());
  for (const Entry* algorithm : first_entries(results)) {
    Curve own;
    for (const Experiment& experiment : all) {
      if (const auto score = ranked_score(experiment, *algorithm)) own.push_back(*score);
    }
    const bool is_ranked = own.size() == scores.size();
    (is_ranked ? overall.labels : overall.left_out).push_back(algorithm->label);
    for (std::size_t i = 0; is_ranked && i < own.size(); ++i) scores[i].push_back(own[i]);
    if (is_ranked) overall.scores[algorithm->label] = own;
  }
  if (overall.labels.size() < 2) return std::nullopt;

  overall.test = friedman_test(scores);
  std::multimap<double, std::string> by_rank;
  for (std::size_t i = 0; i < overall.labels.size(); ++i)
    by_rank.emplace(overall.test.mean_ranks[i], overall.labels[i]);
  std::ranges::sort(overall.test.mean_ranks);
  std::ranges::transform(by_rank, overall.labels.begin(), [](auto& row) { return row.second; });
  return overall;
}

}  // namespace kafbench::results
