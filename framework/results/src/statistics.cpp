#include <algorithm>
#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numbers>
#include <numeric>
#include <results/statistics.hpp>

namespace kafbench::results {
namespace {

namespace math = boost::math;

double length(const auto& values) { return static_cast<double>(values.size()); }

double mean_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / length(values);
}

// The chance that the range of k standard normal values is at most q:
// k ∫ φ(z) (Φ(z + q) − Φ(z))^(k − 1) dz. The trapezoid rule is exact to rounding on such a bell.
double range_probability(double q, double k) {
  const auto below = [](double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; };
  constexpr double step = 1.0 / 16;
  double sum = 0;
  for (int i = -160; i <= 160; ++i) {
    const double z = i * step;
    sum += std::exp(-z * z / 2) * std::pow(below(z + q) - below(z), k - 1);
  }
  return k * sum * step / std::sqrt(2 * std::numbers::pi);
}

double critical_range(double k) {
  const auto [low, high] = math::tools::bisect(
      [k](double q) { return range_probability(q, k) - (1 - significance_level); }, 1.0, 12.0,
      math::tools::eps_tolerance<double>(40));
  return (low + high) / 2;
}

double sign_test(const std::vector<std::vector<double>>& pairs) {
  double wins = 0;
  double losses = 0;
  for (const auto& pair : pairs) {
    wins += pair[0] < pair[1] ? 1 : 0;
    losses += pair[0] > pair[1] ? 1 : 0;
  }
  return counts_p(wins, losses);
}

double cosine(std::size_t j, std::size_t t, double n) {
  return std::cos(std::numbers::pi * static_cast<double>(j) / n * (static_cast<double>(t) + 0.5));
}

}  // namespace

Test Estimate::test() const {
  const double t = mean / standard_error;
  if (std::isnan(t)) return {};
  if (std::isinf(t)) return {t, 0};
  return {t, 2 * cdf(math::students_t(static_cast<double>(degrees)), -std::abs(t))};
}

Interval Estimate::interval() const {
  const math::students_t student(static_cast<double>(degrees));
  const double reach = standard_error * quantile(student, 1 - significance_level / 2);
  return {mean - reach, mean + reach};
}

Estimate independent_mean(std::span<const double> values) {
  const double mean = mean_of(values);
  double norm = 0;  // by hypot, since the losses of a run that blew up overflow when squared
  for (const double value : values) norm = std::hypot(norm, value - mean);
  return {mean, norm / std::sqrt(length(values) * (length(values) - 1)), values.size() - 1};
}

Estimate resampled_mean(std::span<const double> scores) {
  Estimate estimate = independent_mean(scores);
  estimate.standard_error *= std::sqrt(1 + length(scores));
  return estimate;
}

std::vector<double> cosine_terms(std::span<const double> series, std::size_t cosines) {
  const double mean = mean_of(series);
  const double n = length(series);
  std::vector<double> terms{mean};
  for (std::size_t j = 1; j <= cosines; ++j) {
    double sum = 0;
    for (std::size_t t = 0; t < series.size(); ++t) sum += (series[t] - mean) * cosine(j, t, n);
    terms.push_back(sum * std::sqrt(2 / n));
  }
  return terms;
}

std::vector<double> series_of_terms(std::span<const double> terms, std::size_t size) {
  const auto n = static_cast<double>(size);
  std::vector<double> series(size, terms[0]);
  for (std::size_t j = 1; j < terms.size(); ++j) {
    for (std::size_t t = 0; t < size; ++t)
      series[t] += terms[j] * std::sqrt(2 / n) * cosine(j, t, n);
  }
  return series;
}

Estimate serial_mean(std::span<const double> series, std::size_t cosines) {
  const std::vector<double> terms = cosine_terms(series, cosines);
  double norm = 0;
  for (const double term : std::span(terms).subspan(1)) norm = std::hypot(norm, term);
  return {terms[0], norm / std::sqrt(static_cast<double>(cosines) * length(series)), cosines};
}

Test combined_f_test(std::span<const double> differences) {
  double all = 0;
  double within = 0;  // the root of 2 Σ s², where s² = (d₁ − d₂)² / 2 for each shuffle
  for (std::size_t i = 0; i + 1 < differences.size(); i += 2) {
    all = std::hypot(all, differences[i], differences[i + 1]);
    within = std::hypot(within, differences[i] - differences[i + 1]);
  }
  const double f = std::pow(all / within, 2);
  if (std::isnan(f)) return {};
  return {f, f > 1e100 ? 0 : cdf(complement(math::fisher_f(10, 5), f))};
}

Interval rate_interval(double errors, double tries) {
  return {math::binomial::find_lower_bound_on_p(tries, errors, significance_level / 2),
          math::binomial::find_upper_bound_on_p(tries, errors, significance_level / 2)};
}

double counts_p(double errors, double other_errors) {
  const math::binomial fair(errors + other_errors);
  return std::min(1.0, 2 * cdf(fair, std::min(errors, other_errors)));
}

std::vector<double> holm(std::span<const double> p_values) {
  std::vector<std::size_t> order(p_values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return p_values[i]; });
  std::vector<double> adjusted(p_values.size());
  double highest = 0;
  double left = length(p_values);
  for (const std::size_t i : order) {
    highest = std::clamp(left-- * p_values[i], highest, 1.0);
    adjusted[i] = highest;
  }
  return adjusted;
}

std::vector<double> mean_ranks(const std::vector<std::vector<double>>& scores) {
  std::vector<double> ranks(scores.front().size());
  for (const auto& row : scores) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const auto lower = std::ranges::count_if(row, [&](double other) { return other < row[i]; });
      ranks[i] += static_cast<double>(2 * lower + std::ranges::count(row, row[i]) + 1) / 2;
    }
  }
  for (double& rank : ranks) rank /= length(scores);
  return ranks;
}

RankTest friedman_test(const std::vector<std::vector<double>>& scores) {
  const double n = length(scores);
  const double k = length(scores.front());
  const auto squares = [&](const std::vector<double>& ranks) {
    double sum = 0;
    for (const double rank : ranks) sum += std::pow(rank - (k + 1) / 2, 2);
    return sum;
  };
  RankTest result{.mean_ranks = mean_ranks(scores)};
  const double between_squares = n * n * squares(result.mean_ranks);
  double total_squares = 0;
  for (const auto& row : scores) total_squares += squares(mean_ranks({row}));
  if (total_squares > 0) {
    const double statistic = (k - 1) * between_squares / total_squares;
    result.friedman = {statistic, k == 2 ? sign_test(scores)
                                         : cdf(complement(math::chi_squared(k - 1), statistic))};
  }
  result.critical_difference = critical_range(k) * std::sqrt(k * (k + 1) / (12 * n));
  return result;
}

}  // namespace kafbench::results
