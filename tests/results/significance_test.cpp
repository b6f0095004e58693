#include <fmt/format.h>

#include <array>
#include <base/random.hpp>
#include <functional>
#include <results/significance.hpp>
#include <run/run_suite.hpp>

#include "support/checks.hpp"
#include "support/plugins.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;
using results::Method;
using results::Verdict;

namespace {

// y = a + weight · b + noise, where a and b are alike. At weight 1, an algorithm that is given a
// is exactly as good as one that is given b. `memory` is their correlation from row to row.
std::string twin_csv(std::uint64_t seed, double memory, double weight) {
  base::Random random(seed);
  std::string csv = "a,b,y\n";
  double a = random.normal();
  double b = random.normal();
  for (int n = 0; n < 1000; ++n) {
    for (double* x : {&a, &b}) *x = memory * *x + std::sqrt(1 - memory * memory) * random.normal();
    csv += fmt::format("{:.4f},{:.4f},{:.4f}\n", a, b, a + weight * b + 0.3 * random.normal());
  }
  return csv;
}

// The same twins, but each swells and fades by itself, over about 50 rows and a hundredfold.
std::string bursty_csv(std::uint64_t seed) {
  base::Random random(seed);
  std::string csv = "a,b,y\n";
  std::array levels{random.normal(), random.normal()};
  for (int n = 0; n < 1000; ++n) {
    for (double& level : levels) level = 0.98 * level + 0.2 * random.normal();
    const double a = std::exp(levels[0]) * random.normal();
    const double b = std::exp(levels[1]) * random.normal();
    csv += fmt::format("{:.4f},{:.4f},{:.4f}\n", a, b, a + b);
  }
  return csv;
}

// A dataset for each seed from 0.
std::vector<results::Dataset> run_seeds(const std::string& protocol, int count,
                                        const std::function<std::string(std::uint64_t)>& csv) {
  const Scratch scratch;
  std::string toml = "protocol = " + protocol + R"(
      algorithm = [{ plugin = 'rls', label = 'a', inputs = ['a'] }, { plugin = 'rls', label = 'b', inputs = ['b'] }])";
  for (int seed = 0; seed < count; ++seed) {
    scratch.write(fmt::format("{}.csv", seed), csv(seed));
    toml += fmt::format("\n[[dataset]]\nfile = '{}.csv'\ntarget = 'y'", seed);
  }
  return run::run_suite(suite::load(scratch.write("suite.toml", toml), shipped_plugins(), ""), {})
      .datasets;
}

std::vector<results::Dataset> run_twins(const std::string& protocol, int count, double memory,
                                        double weight = 1) {
  return run_seeds(protocol, count,
                   [&](std::uint64_t seed) { return twin_csv(seed, memory, weight); });
}

bool calls_a_difference(const results::Dataset& dataset, Method method) {
  const results::Placings placings = results::place(dataset);
  CHECK(placings.method == method);
  return placings.rows[1].verdict == Verdict::worse;
}

// A test of exactly 5% passes this with a chance of 99.9%.
bool is_within_level(int called, int trials) {
  return called <= 0.05 * trials + 3.1 * std::sqrt(0.05 * 0.95 * trials);
}

constexpr int seeds = 1000;

}  // namespace

TEST_CASE("equally good algorithms on a correlated stream are called different at the level") {
  int called = 0;
  for (const auto& dataset : run_twins("{ skip = 100 }", seeds, 0.9))
    called += calls_a_difference(dataset, Method::diebold_mariano) ? 1 : 0;
  MESSAGE("Diebold-Mariano: ", called, " of ", seeds);
  CHECK(is_within_level(called, seeds));
  CHECK(calls_a_difference(run_twins("{ skip = 100 }", 1, 0.9, 0.3)[0], Method::diebold_mariano));
}

TEST_CASE("equally good algorithms whose errors come in bursts are called different at the level") {
  int called = 0;
  for (const auto& dataset : run_seeds("{ skip = 100 }", seeds, bursty_csv))
    called += calls_a_difference(dataset, Method::diebold_mariano) ? 1 : 0;
  MESSAGE("in bursts: ", called, " of ", seeds);
  CHECK(is_within_level(called, seeds));
}

TEST_CASE("equally good algorithms are called different at the level by 5x2 cross-validation") {
  int called = 0;
  for (const auto& dataset : run_twins("{ kind = '5x2' }", seeds, 0))
    called += calls_a_difference(dataset, Method::combined_f) ? 1 : 0;
  MESSAGE("5x2cv F: ", called, " of ", seeds);
  CHECK(is_within_level(called, seeds));
  CHECK(calls_a_difference(run_twins("{ kind = '5x2' }", 1, 0, 0.7)[0], Method::combined_f));
}

TEST_CASE(
    "equally good algorithms are called different at the level over runs, and over datasets") {
  const auto pool = run_twins("{ skip = 100 }", 300, 0.9);
  base::Random random(1);
  int by_runs = 0;
  int by_ranks = 0;
  for (int draw = 0; draw < seeds; ++draw) {
    results::Results ten;
    results::Dataset runs{.origin = {{{"generator", "twins"}}},
                          .protocol = {results::ProtocolKind::online, 10, 1000, 100},
                          .entries = {{"a"}, {"b"}}};
    for (int run = 0; run < 10; ++run) {
      const results::Dataset& one = pool[random.index(pool.size())];
      // The twins are alike, so either may come first. That keeps the pool's own luck out.
      const std::size_t first = random.index(2);
      ten.datasets.push_back({.entries = {{.label = "a", .runs = one.entries[first].runs},
                                          {.label = "b", .runs = one.entries[1 - first].runs}}});
      for (const int i : {0, 1})
        runs.entries[i].runs.push_back(ten.datasets.back().entries[i].runs[0]);
    }
    by_runs += calls_a_difference(runs, Method::paired_t) ? 1 : 0;
    by_ranks += results::rank_overall(ten)
                            .value_or(results::OverallRanks{.test = {.friedman = {.p = 0}}})
                            .test.friedman.p < 0.05
                    ? 1
                    : 0;
  }
  MESSAGE("paired t: ", by_runs, ", ranks: ", by_ranks, " of ", seeds);
  CHECK(is_within_level(by_runs, seeds));
  CHECK(is_within_level(by_ranks, seeds));
}

TEST_CASE("running a file again adds no evidence") {
  const results::Dataset once = run_twins("{ skip = 100 }", 1, 0.9)[0];
  const results::Dataset often = run_twins("{ skip = 100, runs = 20 }", 1, 0.9)[0];
  CHECK(results::place(often).rows[1].p.value_or(0) ==
        about(results::place(once).rows[1].p.value_or(1)));
}

TEST_CASE("the test along a stream is that of the saved predictions, and Holm counts every rival") {
  const Ran ran = run_suite(R"(
      dataset = { generator = 'noisy-function', params.samples = 400 }
      protocol.skip = 57
      algorithm = [{ plugin = 'l2-analytical', label = 'a' }, { plugin = 'nlms', label = 'b' }, { plugin = 'mean' },
                   { plugin = 'probe', params.fault = 'nan' }])");
  std::vector<double> differences;
  for (std::size_t n = 57; n < 400; ++n) {
    const double target = ran.trials.at("a")[0].targets[n];
    differences.push_back(std::pow(ran.predictions("b")[n] - target, 2) -
                          std::pow(ran.predictions("a")[n] - target, 2));
  }
  const auto rows = results::place(ran.results.datasets[0]).rows;
  const double p = results::serial_mean(differences, 7).test().p;
  CHECK(rows[1].p.value_or(1) == about(p));
  const results::Placing& clearer = rows[1].p < rows[2].p ? rows[1] : rows[2];
  CHECK(clearer.adjusted_p == 2 * clearer.p.value_or(1));
  CHECK(rows[3].verdict == Verdict::none);
}

TEST_CASE("over datasets, a divergence ranks last and a failure has no rank") {
  const Ran ran = run_suite(R"(
      dataset = [{ generator = 'noisy-function', params.samples = 300 }, { generator = 'channel-switch' }]
      algorithm = [{ plugin = 'probe', label = 'wild', params.fault = 'nan' }, { plugin = 'mean' }, { plugin = 'krls-t' },
                   { plugin = 'probe', label = 'broken', params.fault = 'throw' }])");
  const auto overall = results::rank_overall(ran.results).value_or(results::OverallRanks{});
  CHECK(overall.labels == std::vector<std::string>{"krls-t", "mean", "wild"});
  CHECK(overall.test.mean_ranks == std::vector{1.0, 2.0, 3.0});
  CHECK(overall.left_out == std::vector<std::string>{"broken"});
}

TEST_CASE("one blow-up that swamps the test is not called a tie") {
  const Ran ran = run_suite(R"(
      dataset.generator = 'channel-switch'
      protocol.runs = 5
      algorithm = [{ plugin = 'nlms' }, { plugin = 'nlms' }])");
  results::Dataset dataset = ran.results.datasets[0];
  CHECK(results::place(dataset).rows[1].verdict == Verdict::tied);
  dataset.entries[1].runs[3].outcome.mse = 1e300;
  CHECK(results::place(dataset).rows[1].verdict == Verdict::unclear);
}

TEST_CASE("a tie needs a small gap, and the gap and the runs behind are counted") {
  results::Dataset dataset = run_suite(R"(
      dataset = { generator = 'channel-switch', params.samples = 100 }
      protocol.runs = 4
      algorithm = [{ plugin = 'nlms' }, { plugin = 'nlms' }])")
                                 .results.datasets[0];
  const auto second_with = [&](const std::vector<double>& scores) {
    for (std::size_t run = 0; run < 4; ++run) {
      dataset.entries[0].runs[run].outcome.mse = 1;
      dataset.entries[1].runs[run].outcome.mse = scores[run] * scores[run];
    }
    return results::place(dataset).rows[1];
  };
  CHECK(second_with({0.9, 1.1, 1, 1.19}).verdict == Verdict::tied);
  const results::Placing wide = second_with({0.9, 1.1, 1, 1.21});
  CHECK(wide.verdict == Verdict::unclear);
  CHECK(wide.gap.value_or(0) == about(0.0525));
  CHECK(wide.runs_behind == 2);
  CHECK(second_with({1.01, 1.011, 1.01, 1.011}).verdict == Verdict::worse);
}
