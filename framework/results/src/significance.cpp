#include <algorithm>
#include <array>
#include <cfloat>
#include <cmath>
#include <numbers>
#include <numeric>
#include <results/calls.hpp>
#include <results/experiments.hpp>
#include <results/significance.hpp>

namespace kafbench::results {
namespace {

constexpr std::size_t fewest_tested_samples = 20;

// The samples that a measure takes in, in each run.
std::size_t measured_samples(const Dataset& dataset, const Measure& measure) {
  return dataset.ranking && dataset.ranking->measure == measure.traits.name
             ? dataset.ranking->samples
             : dataset.protocol.samples - dataset.protocol.unscored;
}

double count_samples(const Dataset& dataset, const Measure& measure) {
  if (dataset.protocol.kind == ProtocolKind::five_by_two)
    return static_cast<double>(dataset.protocol.samples);
  const std::size_t runs = has_one_stream(dataset) ? 1 : dataset.protocol.runs;
  return static_cast<double>(runs * measured_samples(dataset, measure));
}

double count_decisions(const Dataset& dataset, const Measure& measure) {
  return count_samples(dataset, measure) * static_cast<double>(dataset.count_outputs());
}

Curve minus(Curve values, const Curve& others) {
  for (std::size_t i = 0; i < values.size(); ++i) values[i] -= others[i];
  return values;
}

Interval hull(const Interval& a, const Interval& b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high)};
}

Method choose_method(const Dataset& dataset, const Measure& measure) {
  if (dataset.protocol.kind == ProtocolKind::five_by_two) return Method::combined_f;
  if (!has_one_stream(dataset)) return Method::paired_t;
  const std::size_t samples = measured_samples(dataset, measure);
  const bool has_losses = std::ranges::all_of(dataset.entries, [&](const Entry& entry) {
    return measure.stretches(entry).size() == loss_stretches(samples) ||
           (entry.call && measure.stretches(entry).empty());
  });
  return has_losses && samples >= fewest_tested_samples ? Method::diebold_mariano : Method::none;
}

// More cosines would give more power, but would take slow swings of the error for evidence.
std::size_t count_cosines(std::size_t samples) {
  return std::min<std::size_t>(std::lround(std::cbrt(samples)), 32);
}

std::string cosines_name(const Measure& measure) { return measure.losses_name() + " cosines"; }

// Its losses along the stream or, where those were rounded, a series with their exact cosines.
Curve tested_losses(const Measure& measure, const Entry& entry) {
  const Curve& losses = measure.stretches(entry);
  const auto terms = entry.curves.find(cosines_name(measure));
  return terms == entry.curves.end() || terms->second.empty()
             ? losses
             : series_of_terms(terms->second, losses.size());
}

// The intervals and the tests of one dataset by one measure. Entries must have a score.
class Examiner {
 public:
  explicit Examiner(const Placings& placings)
      : measure_(*placings.measure), method_(placings.method), cosines_(placings.cosines) {}

  // Each run's loss, or its root if scores are means of those.
  [[nodiscard]] Curve run_values(const Entry& entry) const {
    Curve values;
    for (const Run& run : entry.runs) {
      const double loss = measure_.loss_of(run.outcome).value_or(0);
      values.push_back(measure_.traits.scale == Measure::Scale::root ? std::sqrt(loss) : loss);
    }
    return values;
  }

  [[nodiscard]] std::optional<Interval> interval(const Placing& row) const {
    if ((method_ == Method::none && !row.count) || lacks_losses(row)) return std::nullopt;
    const double score = row.score.value_or(0);
    Interval found{score, score};
    if (method_ != Method::none) found = sampled_interval(*row.entry, score);
    if (!measure_.is_in_decibels()) found.low = std::max(found.low, 0.0);
    if (!row.count) return found;
    found.high = std::min(found.high, 1.0);
    return hull(found, rate_interval(row.count->errors, row.count->decisions));
  }

  // Errors come in bursts, and runs differ, so a count must pass the usual test as well as its own.
  [[nodiscard]] std::optional<double> p_value(const Placing& row, const Placing& best) const {
    const bool has_counts = row.count && best.count;
    if ((method_ == Method::none && !has_counts) || lacks_losses(row) || lacks_losses(best))
      return std::nullopt;
    return std::max(method_ == Method::none ? 0 : sampled_p(*row.entry, *best.entry),
                    has_counts ? counts_p(row.count->errors, best.count->errors) : 0);
  }

 private:
  // A call may give its score as one number.
  [[nodiscard]] bool lacks_losses(const Placing& row) const {
    return method_ == Method::diebold_mariano && measure_.stretches(*row.entry).empty();
  }

  // A mean power's interval could reach below 0, so it is taken in decibels, by the delta method.
  [[nodiscard]] Interval around(double score, const Estimate& estimate) const {
    const Interval plain = estimate.interval();
    if (!measure_.is_in_decibels()) return plain;
    const double share = estimate.mean > 0 ? plain.high / estimate.mean - 1 : 0;
    const double reach = 10 / std::numbers::ln10 * share;
    return {score - reach, score + reach};
  }

  [[nodiscard]] Interval sampled_interval(const Entry& entry, double score) const {
    const Curve values = run_values(entry);
    if (method_ == Method::combined_f) return around(score, resampled_mean(values));
    if (method_ == Method::paired_t) return around(score, independent_mean(values));
    Interval along = around(score, serial_mean(tested_losses(measure_, entry), cosines_));
    if (measure_.traits.scale == Measure::Scale::root)
      along = {std::sqrt(std::max(along.low, 0.0)), std::sqrt(along.high)};
    return values.size() == 1 ? along : hull(along, around(score, independent_mean(values)));
  }

  // Powers spread in proportion to their size, so they are compared by their logarithms.
  [[nodiscard]] Curve tested_values(const Entry& entry) const {
    Curve values = run_values(entry);
    for (double& value : values)
      value = measure_.is_in_decibels() ? std::log(std::max(value, DBL_MIN)) : value;
    return values;
  }

  [[nodiscard]] double sampled_p(const Entry& entry, const Entry& best) const {
    const Curve differences = minus(tested_values(entry), tested_values(best));
    // One bad run may have put it behind, though by the logarithms it is ahead.
    if (measure_.is_in_decibels() && std::reduce(differences.begin(), differences.end()) < 0)
      return 1;
    if (method_ == Method::combined_f) return combined_f_test(differences).p;
    const double across = differences.size() > 1 ? independent_mean(differences).test().p : 0;
    if (method_ == Method::paired_t) return across;
    // Between randomised algorithms, a difference must also hold from seed to seed.
    const Curve along = minus(tested_losses(measure_, entry), tested_losses(measure_, best));
    return std::max(std::min(serial_mean(along, cosines_).test().p, steady_p(entry, best)), across);
  }

  // Where errors come in bursts, a few stretches make both the mean difference and its variance, so
  // that test is unsure however large the gap. An entry with four times the loss, both in all
  // and in a typical stretch, gets a second test, at a fiftieth of the level.
  [[nodiscard]] double steady_p(const Entry& entry, const Entry& best) const {
    const Curve& own = measure_.stretches(entry);
    const Curve& least = measure_.stretches(best);
    if (std::reduce(own.begin(), own.end()) < 4 * std::reduce(least.begin(), least.end())) return 1;
    Curve shares;
    for (std::size_t i = 0; i < own.size(); ++i)
      shares.push_back(own[i] == least[i] ? 0 : (own[i] - least[i]) / (own[i] + least[i]));
    const Estimate lead = serial_mean(shares, cosines_);
    return lead.mean > (4.0 - 1) / (4 + 1) ? 50 * lead.test().p : 1;
  }

  const Measure& measure_;
  Method method_;
  std::size_t cosines_;
};

void measure_gap(const Dataset& dataset, const Placings& placings, Placing& row) {
  const Placing& best = placings.rows.front();
  const double least = placings.measure->size_of(best.score.value_or(0));
  const double own = placings.measure->size_of(row.score.value_or(0));
  row.gap = own == least ? 0 : own / least - 1;
  if (has_one_stream(dataset)) return;
  const Examiner examiner(placings);
  row.runs_behind = std::ranges::count_if(
      minus(examiner.run_values(*row.entry), examiner.run_values(*best.entry)),
      [](double difference) { return difference > 0; });
}

void give_verdicts(const Dataset& dataset, Placings& placings) {
  std::vector<Placing>& rows = placings.rows;
  Curve p_values;
  std::vector<Placing*> tested;
  for (Placing& row : rows) {
    if (!row.p) continue;
    p_values.push_back(*row.p);
    tested.push_back(&row);
  }
  const Curve adjusted = holm(p_values);
  for (std::size_t i = 0; i < adjusted.size(); ++i) {
    Placing& row = *tested[i];
    row.adjusted_p = adjusted[i];
    row.verdict = row.gap <= tie_gap ? Verdict::tied : Verdict::unclear;
    if (adjusted[i] < significance_level) row.verdict = Verdict::worse;
  }
  const double variance = target_variance(dataset);
  for (Placing& row : rows) {
    if (row.score && placings.measure->is_rounding(*row.score, rows[0].score.value_or(0), variance))
      row.verdict = &row == rows.data() ? Verdict::best : Verdict::tied;
  }
}

}  // namespace

std::string Placings::test_name() const {
  std::string sampled =
      std::array{"", "5x2cv-f", "paired-t", "diebold-mariano"}.at(static_cast<int>(method));
  if (!measure->counts_errors()) return sampled;
  return sampled.empty() ? "binomial" : "binomial+" + sampled;
}

const Placing& Placings::of(const Entry& entry) const {
  return *std::ranges::find(rows, &entry, &Placing::entry);
}

const char* to_string(Verdict verdict) {
  return std::array{"", "best", "tied", "unclear", "worse"}.at(static_cast<int>(verdict));
}

// Runs on a file repeat the same samples, so they are no evidence about other samples.
bool has_one_stream(const Dataset& dataset) {
  return dataset.protocol.kind != ProtocolKind::five_by_two &&
         (dataset.protocol.runs == 1 || !(dataset.is_drawn || dataset.origin.is_generator()));
}

std::size_t loss_stretches(std::size_t samples) { return std::min<std::size_t>(samples, 512); }

void keep_cosines_of_losses(const Dataset& dataset, Entry& entry) {
  for (const Measure* measure : all_measures()) {
    if (const Curve& losses = measure->stretches(entry); !losses.empty())
      entry.curves.try_emplace(
          cosines_name(*measure),
          cosine_terms(losses, count_cosines(measured_samples(dataset, *measure))));
  }
}

Placings place(const Dataset& dataset, const Measure& measure) {
  Placings placings{&measure, choose_method(dataset, measure),
                    count_cosines(measured_samples(dataset, measure))};
  const Examiner examiner(placings);
  std::vector<Placing>& rows = placings.rows;
  for (const Standing& standing : ranking(dataset, measure)) {
    Placing& row = rows.emplace_back(Placing{standing});
    if (!row.score) continue;
    if (const double decisions = count_decisions(dataset, measure); measure.counts_errors())
      row.count = {std::round(std::min(*row.score, 1.0) * decisions), decisions};
    row.interval = examiner.interval(row);
    if (rows.size() == 1) continue;
    measure_gap(dataset, placings, row);
    row.p = examiner.p_value(row, rows.front());
  }
  give_verdicts(dataset, placings);
  return placings;
}

std::optional<double> ranked_score(const Experiment& experiment, const Entry& algorithm) {
  double score = 1;
  for (const Dataset* dataset : experiment.datasets) {
    const Entry* entry = find_entry(*dataset, algorithm.label);
    if (entry == nullptr || entry->plugin != algorithm.plugin) return std::nullopt;
    const bool has_diverged = status_of(*entry) == Status::diverged;
    if (!dataset->category.empty() && !has_diverged && !is_vouched_for(*dataset, *entry))
      return std::nullopt;
    const Measure& measure = measure_of(*dataset);
    const std::optional<double> own = measure.score(*entry);
    if (!own && !has_diverged) return std::nullopt;
    double size = measure.size_of(own.value_or(HUGE_VAL));
    // A point without any error would make the whole mean 0, so it counts as half an error.
    if (measure.counts_errors() && experiment.parameter)
      size = std::max(size, 0.5 / count_decisions(*dataset, measure));
    score *= std::pow(size, 1 / static_cast<double>(experiment.datasets.size()));
  }
  return std::isnan(score) ? HUGE_VAL : score;  // exact at one point, and diverged at another
}

void level_rounding(Curve& scores) {
  std::vector<double*> rising;
  for (double& score : scores) {
    if (std::isfinite(score)) rising.push_back(&score);
  }
  std::ranges::sort(rising, {}, [](const double* score) { return *score; });
  for (std::size_t i = 1; i < rising.size(); ++i) {
    if (*rising[i] <= *rising[i - 1] * (1 + rounding_gap)) *rising[i] = *rising[i - 1];
  }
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

  std::ranges::for_each(scores, level_rounding);
  overall.test = friedman_test(scores);
  std::multimap<double, std::string> by_rank;
  for (std::size_t i = 0; i < overall.labels.size(); ++i)
    by_rank.emplace(overall.test.mean_ranks[i], overall.labels[i]);
  std::ranges::sort(overall.test.mean_ranks);
  std::ranges::transform(by_rank, overall.labels.begin(), [](auto& row) { return row.second; });
  return overall;
}

}  // namespace kafbench::results
