// Tests of significance on plain numbers. Every p is two-sided, and every interval is for 95%.
#pragma once

#include <span>
#include <vector>

namespace kafbench::results {

inline constexpr double significance_level = 0.05;

struct Test {
  double statistic = 0;
  double p = 1;
};

struct Interval {
  double low = 0;
  double high = 0;
};

/// A mean, with a standard error that has so many degrees of freedom.
struct Estimate {
  double mean;
  double standard_error;
  std::size_t degrees;

  /// Student's t test that the true mean is 0.
  [[nodiscard]] Test test() const;
  [[nodiscard]] Interval interval() const;
};

/// Of two or more independent values. On differences, its test is the paired t test.
Estimate independent_mean(std::span<const double> values);

/// Of the scores of 5×2 cross-validation. The folds share their data, so the variance s²/n becomes
/// s²(1/n + 1): Nadeau and Bengio's correction, for halves of equal size.
Estimate resampled_mean(std::span<const double> scores);

/// Of a series whose values depend on their neighbours. The long-run variance is the mean square of
/// its first `cosines` cosine coefficients, which must be fewer than its values: the equal-weighted
/// cosine estimator. On the differences of two losses, its test is Diebold and Mariano's.
Estimate serial_mean(std::span<const double> series, std::size_t cosines);

/// All that this needs of a series: its mean, and then those coefficients.
std::vector<double> cosine_terms(std::span<const double> series, std::size_t cosines);
/// The smoothest series of this size that has them.
std::vector<double> series_of_terms(std::span<const double> terms, std::size_t size);

/// Alpaydın's combined 5×2cv F test. Differences 2i and 2i + 1 are from the halves of one shuffle.
/// More than five shuffles are pooled, but earn no more degrees of freedom: the data are the same.
Test combined_f_test(std::span<const double> differences);

/// Clopper and Pearson's exact interval for the chance of an error, from so many in so many tries.
Interval rate_interval(double errors, double tries);

/// Whether two counts of errors in equally many tries differ. If the rates are equal, each error is
/// as likely to be the one's as the other's, so p is that of the binomial test. Errors that both
/// make count too, which makes it more cautious than McNemar's.
double counts_p(double errors, double other_errors);

/// Holm's step-down adjustment, in the order given.
std::vector<double> holm(std::span<const double> p_values);

struct RankTest {
  std::vector<double> mean_ranks;  ///< 1 is the lowest score; ties share their mean rank
  Test friedman;
  double critical_difference;  ///< Nemenyi's, between two mean ranks
};

/// Of each column, over the rows. 1 is the lowest score, and ties share their mean rank.
std::vector<double> mean_ranks(const std::vector<std::vector<double>>& scores);

/// `scores` has a row for each dataset, with a score for each of two or more algorithms. The
/// statistic is corrected for ties. For two algorithms χ² would reject too often, so p is that of
/// the exact sign test.
RankTest friedman_test(const std::vector<std::vector<double>>& scores);

}  // namespace kafbench::results
