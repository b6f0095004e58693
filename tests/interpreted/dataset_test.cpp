#include "bench.hpp"
#include "support/checks.hpp"

using namespace kafbench::test;

namespace {

Finished run_function(const Bench& bench, const std::string& code, const std::string& keys = "",
                      int samples = 400) {
  bench.write("system.py", "import numpy as np\n" + code + "\n");
  bench.write("suite.toml",
              "protocol = { runs = 3, skip = 100 }\n"
              "algorithm = [{ plugin = 'rls', params.bias = false }]\n"
              "[dataset]\npython = 'system.py:make'\ntarget = 'd'\nsamples = " +
                  std::to_string(samples) + "\n" + keys);
  return bench.run();
}

}  // namespace

TEST_CASE("a Python function is a dataset, drawn afresh for each run and alike each time") {
  const Bench bench;
  const std::string code =
      "def make(samples, rng, level, h):\n"
      "    u = rng.standard_normal((samples, 2))\n"
      "    return {'u': u, 'd': u @ h + level * np.random.randn(samples)}";
  const std::string keys = "constants.h = [1, -2]\nweights = 'h'\nsweep.level = [0.1, 1]";
  const Finished first = run_function(bench, code, keys, 20'000);
  REQUIRE_MESSAGE(first.status == 0, first.err);
  const std::vector<CsvRow> rows = bench.summary();
  CHECK(std::stod(rows[0].at("rmse")) == about(0.1, 0.01));
  CHECK(std::stod(rows[1].at("rmse")) == about(1, 0.04));
  CHECK(std::stod(rows[0].at("rmse_std")) > 0);
  CHECK(std::stod(rows[0].at("msd_db")) < -35);
  CHECK_CONTAINS(run_function(bench, code, keys, 20'000).err, "6 of 6 trials came from the cache");
  CHECK(bench.interpreters() == 0);
}

TEST_CASE("a function that cannot be a dataset is refused with its place and its cause") {
  const Bench bench;
  for (
      const auto& [code, cause] : std::vector<std::pair<std::string, std::string>>{
          {"def make(): return 1 / 0", "system.py:2, in make: ZeroDivisionError"},
          {"def make(snr): pass", "make needs \"snr\""},
          {"def make(): return np.ones(9), np.ones(9)", "must return named columns"},
          {"def make(): return dict(x=np.ones(9), d=np.ones(8))", "8 rows of \"d\" and 9 of \"x\""},
          {"def make(): return dict(x=np.ones(9), d=['a'] * 9)", "\"d\" is not numbers"},
          {"def make(rng):\n    x = rng.random(rng.integers(200, 9999))\n    return dict(x=x, d=x)",
           "the same rows"},
          {"def make(rng): return dict(x=np.ones(400), d=np.where(rng.random(400) < 0.1, np.nan, "
           "1))",
           "the same gaps"}}) {
    const Finished run = run_function(bench, code);
    CHECK(run.status == 2);
    CHECK_CONTAINS(run.err, cause);
  }
  CHECK_CONTAINS(run_function(bench,
                              "def make(samples): return dict(x=np.ones(samples), "
                              "d=np.random.default_rng().random(samples))")
                     .out,
                 "gives other numbers");
}

TEST_CASE("weights and test curves are read from a model in any language") {
  const Bench bench;
  bench.write_python("return 2 * u[0] + 7");
  bench.write_matlab("y = 2 * x(:, 1) + 7;");
  bench.write("suite.toml", R"-(
      algorithm = [{ python = 'a.py:A' }, { matlab = 'a.m' }]
      protocol = { kind = 'holdout', test_curve = true }
      dataset = { samples = 40, equations = ['x = normal(0, 1)', 'd = 2*x + 4'], inputs = ['x'], embedding = 2, target = 'd', weights = [2, 0.1] })-");
  const Finished run = bench.run();
  REQUIRE_MESSAGE(run.status == 0, run.err);
  for (const CsvRow& row : bench.summary()) CHECK(std::stod(row.at("msd_db")) == about(-20));
  for (const CsvRow& row : parse_csv(bench.output("curves.csv")))
    CHECK(std::stod(row.at("mse")) == about(row.at("curve") == "msd" ? 0.01 : 9));
}
