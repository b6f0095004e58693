// What a run measures beside its score.
#include <numbers>
#include <results/convergence.hpp>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;

TEST_CASE("convergence and recovery follow the closed form of an exponential mean") {
  // The target steps from 0 to 1, then to −1. With a step of 1/8 the error shrinks by 7/8 a sample.
  std::string csv = "x,y\n";
  for (int n = 0; n < 200; ++n) csv += n == 0 ? "0,0\n" : (n < 100 ? "0,1\n" : "0,-1\n");
  const Ran ran = run_suite(R"(
      dataset = { file = 'data.csv', target = 'y', changes = [100], threshold_db = -20 }
      algorithm = [{ plugin = 'mean', params.step = 0.125 }, { plugin = 'probe', params.predicts = 'input' }])",
                            csv);
  const auto phases = results::phases(ran.results, ran.results.datasets[0]);
  REQUIRE(phases.size() == 2);
  CHECK(phases[1].entries[0].samples == std::ceil(std::log(0.1 / 2) / std::log(0.875)));
  CHECK_FALSE(phases[1].entries[1].samples);
  double squares = 0;
  for (int n = 80; n < 100; ++n) squares += std::pow(2 * std::pow(0.875, n), 2);
  CHECK(phases[1].entries[0].steady_db.value_or(0) == about(10 * std::log10(squares / 20), 1e-3));
}

TEST_CASE("coverage and log density are those of a Gaussian, on the scored samples alone") {
  const std::string csv = "x,y\n0,100\n0,100\n0,1\n0,-3\n0,3.9\n0,-4\n";
  for (const char* protocol : {"protocol.skip = 2", "protocol = { kind = 'holdout', train = 2 }"}) {
    const Ran ran = run_suite(protocol + std::string(R"(
        dataset = { file = 'data.csv', target = 'y' }
        algorithm = [{ plugin = 'probe', params = { predicts = 'input', variance = 4 } }, { plugin = 'mean' },
                     { plugin = 'probe', label = 'sure', params = { predicts = 'input', variance = 0 } }])"),
                              csv);
    CHECK(ran.summary("probe").coverage == 0.75);
    CHECK(ran.summary("probe").log_density.value_or(0) ==
          about(-std::log(8 * std::numbers::pi) / 2 - (1 + 9 + 3.9 * 3.9 + 16) / 4 / 8));
    CHECK_FALSE(ran.summary("mean").coverage);
    CHECK(ran.summary("sure").coverage == 0);
    CHECK_FALSE(ran.summary("sure").log_density);
  }
}

TEST_CASE("memory is what the plugin declares, or else the length of its state") {
  const Ran ran = run_suite(R"(
      dataset = { generator = 'noisy-function', params = { samples = 300, dimension = 50 } }
      algorithm = [{ plugin = 'probe' }, { plugin = 'rls', params.bias = false }])");
  CHECK(ran.summary("probe").bytes == 8 * 300);
  // Weights, a triangular factor with a length for each row, and each input's range.
  CHECK(ran.summary("rls").bytes.value_or(0) == about(8 * (50 + 25 * 51 + 50 + 2 * 50), 0.01));
}

TEST_CASE("a sweep is the same as listing each value") {
  const Ran ran = run_suite(R"(
      dataset = { generator = 'noisy-function', params.samples = 200 }
      algorithm = [{ plugin = 'krls-t', label = 'K', sweep.budget = [5, 20] }, { plugin = 'krls-t', params.budget = 20 }])");
  CHECK(ran.summary("K (budget = 5)").atoms == 5);
  CHECK(ran.predictions("K (budget = 20)") == ran.predictions("krls-t"));
}

TEST_CASE("a bad sweep or change is refused with its line") {
  const auto error = [](const std::string& keys) {
    return error_of([&] {
      load_suite("dataset.generator = 'noisy-function'\nalgorithm.plugin = 'knlms'\n" + keys);
    });
  };
  CHECK_CONTAINS(error("algorithm.sweep.stpe = [1]"),
                 "suite.toml:3: knlms has no parameter \"stpe\"");
  CHECK_CONTAINS(error("algorithm.sweep = { step = [1], sigma = [1], budget = [9] }"),
                 "one setting, or two for a heat map");
  CHECK_CONTAINS(error("algorithm.sweep.step = [1, 1]"), "twice");
  CHECK_CONTAINS(error("algorithm.sweep.step = []"), "a list of values");
  CHECK_CONTAINS(error("algorithm.sweep.step = [1]\nalgorithm.tune = ['step']"),
                 "in both sweep and tune");
  CHECK_CONTAINS(error("dataset.changes = [50, 20]"), "suite.toml:3:");
}
