// Expected values are from SciPy 1.10.1 and statsmodels 0.13.5, by the calls that the comments
// name.
#include <results/statistics.hpp>

#include "support/checks.hpp"

using namespace kafbench::results;
using kafbench::test::about;

namespace {

const std::vector<double> gaps{0.12, 0.31, -0.05, 0.22, 0.40, 0.18, 0.09, 0.27, 0.33, -0.02};

doctest::Approx exactly(double value) { return about(value, 1e-9); }

}  // namespace

TEST_CASE("the paired t test and its interval are SciPy's") {
  const Estimate estimate = independent_mean(gaps);  // stats.ttest_1samp(d, 0)
  CHECK(estimate.test().statistic == exactly(3.9064170449791886));
  CHECK(estimate.test().p == exactly(0.0035842364329365384));
  CHECK(estimate.interval().low == exactly(0.0778688180784566));
  // stats.t.interval(0.95, 9, d.mean(), sqrt(1.1 * d.var(ddof=1)))
  CHECK(resampled_mean(gaps).interval().high == exactly(0.5403139337810652));
}

TEST_CASE("the combined F test is the analysis of variance by shuffle") {
  // With r = OLS(d, dummies for the shuffles): F = r.uncentered_tss / 10 / r.mse_resid, and
  // stats.f.sf(F, 10, 5).
  CHECK(combined_f_test(gaps).statistic == exactly(1.7422350304194685));
  CHECK(combined_f_test(gaps).p == exactly(0.2806372602795729));
  std::vector<double> twice = gaps;
  twice.insert(twice.end(), gaps.begin(), gaps.end());
  CHECK(combined_f_test(twice).p == exactly(0.2806372602795729));
}

TEST_CASE("the Diebold-Mariano test agrees with SciPy's cosine transform") {
  std::vector<double> series;
  for (int t = 0; t < 200; ++t) series.push_back(0.4 + std::sin(t / 7.0) + 0.5 * std::cos(t * t));
  // With c = fft.dct(s, norm="ortho"): t = c[0] / sqrt(mean(c[1:13]**2)), and 2 * stats.t.sf(t,
  // 12).
  CHECK(serial_mean(series, 12).test().statistic == exactly(2.4422677591424504));
  CHECK(serial_mean(series, 12).test().p == exactly(0.031028908894788633));
  // By Parseval, all the cosines together give the plain t test.
  CHECK(serial_mean(gaps, 9).test().p == exactly(0.0035842364329365384));
}

TEST_CASE("Holm's adjustment is that of statsmodels") {
  // multipletests(p, method="holm")
  CHECK(kafbench::test::largest_difference(holm(std::vector{0.01, 0.04, 0.03, 0.005, 0.6}),
                                           std::vector{0.04, 0.09, 0.09, 0.025, 0.6}) < 1e-15);
  CHECK(holm(std::vector{0.6, 0.7}) == std::vector{1.0, 1.0});
}

TEST_CASE("the Friedman test is SciPy's, ties included") {
  const RankTest ranks = friedman_test(
      {{1, 2, 3, 4}, {1, 3, 2, 4}, {2, 2, 3, 5}, {1, 2, 4, 3}, {3, 1, 2, 9}, {1, 1, 1, 2}});
  CHECK(ranks.friedman.statistic == exactly(11.727272727272728));  // stats.friedmanchisquare
  CHECK(ranks.friedman.p == exactly(0.008378265659469255));
  CHECK(ranks.mean_ranks[0] == exactly(9.5 / 6));
  // stats.binomtest(1, 7)
  CHECK(
      friedman_test({{1, 2}, {1, 2}, {1, 2}, {1, 2}, {1, 2}, {1, 2}, {2, 1}, {3, 3}}).friedman.p ==
      exactly(0.125));
}

TEST_CASE("the critical difference follows the studentized range") {
  // stats.studentized_range.ppf(0.95, k, inf) / sqrt(2)
  for (const auto& [k, q] : {std::pair(2, 1.9599639845400534),
                             {4, 2.569031772546482},
                             {10, 3.163683577053373},
                             {50, 3.9923432900094076}}) {
    const std::vector scores(14, std::vector<double>(k));
    CHECK(friedman_test(scores).critical_difference ==
          exactly(q * std::sqrt(k * (k + 1) / (6.0 * 14))));
  }
}

TEST_CASE("equal scores are no difference, and a constant gap is a certain one") {
  const std::vector<double> zeros(10);
  const std::vector<double> ones(10, 1);
  for (const auto& [series, p] : {std::pair(zeros, 1), {ones, 0}}) {
    CHECK(independent_mean(series).test().p == p);
    CHECK(serial_mean(series, 3).test().p == p);
    CHECK(combined_f_test(series).p == p);
  }
  CHECK(friedman_test({ones, ones}).friedman.p == 1);
}
