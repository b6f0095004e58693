#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;

TEST_CASE("the spread of two atoms is that of their closed form") {
  // With centres at 0 and 1 and inputs alike, F = [1 k; k 1], whose singular values are 1 ± k. For
  // HYPASS the metric is that same matrix, which takes the root of the spread.
  const Ran ran = run_suite(R"(
      dataset = { file = 'data.csv', target = 'y' }
      algorithm = [{ plugin = 'knlms', params.sigma = 1 }, { plugin = 'hypass', params = { sigma = 1, metric_blend = 1 } }, { plugin = 'mean' }]
      [decorrelation])",
                            "x,y\n0,1\n1,2\n0,3\n1,4\n");
  const double k = std::exp(-0.5);
  CHECK(ran.summary("knlms").spread.value_or(0) == about(std::pow((1 + k) / (1 - k), 2)));
  CHECK(ran.summary("hypass").spread.value_or(0) == about((1 + k) / (1 - k)));
  CHECK(
      largest_difference(ran.entry("hypass").heat_map.value_or(kafbench::results::HeatMap{}).cells,
                         std::vector{1.0, k, k, 1.0}) < 1e-12);
  CHECK_FALSE(ran.summary("mean").spread);
}

TEST_CASE("the paper's decorrelation experiment gives the independent check's order in every run") {
  const Ran ran = run_shipped_suite("paper/decorrelation.toml");
  const std::vector<std::string> falling{"MKNLMS", "CHYPASS", "Finite-sample", "Analytical",
                                         "Recursive"};
  for (std::size_t i = 0; i < falling.size(); ++i) {
    CAPTURE(falling[i]);
    CHECK(ran.entry(falling[i]).atoms_curve == ran.entry("CHYPASS").atoms_curve);
    for (std::size_t run = 0; run < 10; ++run) {
      const auto& spreads = ran.entry(falling[i]).runs.at(run).spreads;
      for (const double spread : spreads) CHECK((spread >= 1 && std::isfinite(spread)));
      if (i > 0) CHECK(spreads.back() < ran.entry(falling[i - 1]).runs[run].spreads.back());
    }
  }
}

TEST_CASE("the complexity suite draws the paper's counts against dictionary size") {
  const Ran ran = run_shipped_suite("paper/complexity.toml");
  const auto& sizes = ran.results.datasets[0].dictionary_sizes;
  const auto hundred = std::find(sizes.begin(), sizes.end(), 100) - sizes.begin();
  CHECK(ran.entry("Finite-sample").count_curve.at(hundred) == 19108);
  CHECK(ran.entry("Analytical").count_curve.at(hundred) == 1213);
  CHECK(ran.entry("KRLS-T").count_curve.at(hundred) == 49701);
}

TEST_CASE("with fewer inputs than atoms, the spread is flagged and decides no claim") {
  const Ran ran = run_suite(R"(
      dataset = { generator = 'noisy-function', params.samples = 100 }
      algorithm = [{ plugin = 'knlms' }, { plugin = 'chypass' }]
      claim = { text = 'Less', measure = 'spread', algorithm = 'chypass', beats = 'knlms' }
      decorrelation.inputs = 2)");
  CHECK_CONTAINS(ran.results.datasets[0].notes.at(0), "at the ceiling");
  CHECK_FALSE(ran.results.datasets[0].claims[0].holds.has_value());
}
