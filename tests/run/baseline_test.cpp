// A baseline gets all that any algorithm gets.
#include <fmt/format.h>

#include <reports/findings.hpp>
#include <results/merge.hpp>
#include <utility>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

// y is a random walk with steps of deviation 1, and x is unrelated noise.
std::string random_walk(double share_missing) {
  double y = 0;
  return make_csv("x,y", 3000, [&](std::size_t /*n*/, base::Random& random) {
    y += random.normal();
    const double x = random.normal();
    return random.uniform() < share_missing ? fmt::format("{},NA", x) : fmt::format("{},{}", x, y);
  });
}

std::string outcome_of(const results::Results& results) {
  return reports::describe_outcome(results, results.datasets[0],
                                   results::place(results.datasets[0]));
}

std::string walk_suite(const std::string& dataset, const std::string& protocol,
                       const std::string& algorithms) {
  return fmt::format(
      "dataset = {{ file = 'data.csv', target = 'y'{} }}\nprotocol.kind = '{}'\nalgorithm = [{}]",
      dataset, protocol, algorithms);
}

}  // namespace

TEST_CASE("on a random walk nothing beats persistence, however the others get the last target") {
  struct Route {
    const char* dataset;
    const char* algorithm;
  };
  for (const Route& route : {Route{"", ", difference = true"},
                             {", difference = true", ""},
                             {", embedding = 6", ""},
                             {", horizon = 1", ", inputs = ['y']"},
                             {", embedding = 2, horizon = 3", ""}}) {
    for (const char* protocol : {"holdout", "online"}) {
      for (const double missing : {0.0, 0.03}) {
        const std::string suite = walk_suite(
            route.dataset, protocol,
            fmt::format("{{ plugin = 'rls'{} }}, {{ plugin = 'persistence' }}", route.algorithm));
        CAPTURE(suite);
        CAPTURE(missing);
        CHECK_CONTAINS(outcome_of(run_suite(suite, random_walk(missing)).results),
                       "Nothing beats the naive baseline");
      }
    }
  }
}

TEST_CASE("after a gap, and when the others are frozen, persistence has the true last value") {
  const std::string csv = "y\n1\n2\n3\nNA\n5\n6\n7\n8\n";
  for (const char* protocol : {"holdout", "online"}) {
    CHECK(run_suite(walk_suite(", embedding = 2", protocol, "{ plugin = 'persistence' }"), csv)
              .predictions("persistence") == std::vector{2.0, 6.0, 7.0});
  }
}

TEST_CASE("where nobody is given past targets, a baseline is frozen like the rest") {
  CHECK(run_suite(walk_suite("", "holdout", "{ plugin = 'persistence' }"), counting_csv(4))
            .predictions("persistence") == std::vector{0.0, 10.0, 20.0, 20.0});
}

TEST_CASE("compare finds no lead over persistence on a walk with gaps") {
  CHECK_CONTAINS(compare_csv(random_walk(0.03), {"--lags", "6"}).words(),
                 "Nothing beats the naive baseline, Persistence");
}

TEST_CASE("a merge claims no lead over a baseline that was denied the last target") {
  const auto alone = [](const std::string& algorithm) {
    return run_suite(walk_suite("", "holdout", algorithm), random_walk(0)).results;
  };
  results::Results merged = alone("{ plugin = 'persistence' }");
  results::merge(merged, alone("{ plugin = 'rls', difference = true }"));
  CHECK_CONTAINS(outcome_of(merged), "its lead over that shows nothing");
}

TEST_CASE("a lag of the target that comes as a column of the file unfreezes the baselines too") {
  double y = 0;
  const std::string csv =
      make_csv("yesterday,y", 1000, [&](std::size_t /*n*/, base::Random& random) {
        const double before = std::exchange(y, y + random.normal());
        return fmt::format("{:.6g},{}", before, y);
      });
  const std::string field = "{ plugin = 'rls' }, { plugin = 'persistence' }";
  const Ran ran = run_suite(walk_suite("", "holdout", field), csv);
  CHECK(ran.rmse("persistence") < 1.01 * ran.rmse("rls"));
  CHECK_CONTAINS(run_suite(walk_suite("", "5x2", field), csv).notes(),
                 "yesterday holds earlier targets");
}

TEST_CASE("the seasonal baseline keeps its place through horizons, gaps and freezing") {
  // The target is its row, so a prediction shows where it came from. An input is missing in row 40.
  const std::string csv =
      make_csv("x,y", 100, [](std::size_t n, kafbench::base::Random& /*random*/) {
        return (n == 40 ? "," : "1,") + std::to_string(n);
      });
  const auto ages = [&](const std::string& dataset, const std::string& protocol) {
    const Ran ran =
        run_suite("dataset = { file = 'data.csv', target = 'y', " + dataset + " }\nprotocol = { " +
                      protocol + " }\nalgorithm = { plugin = 'persistence', params.period = 7 }",
                  csv);
    const auto& trial = ran.trials.at("persistence")[0];
    std::map<double, double> found;
    for (std::size_t n = 0; n < trial.targets.size(); ++n)
      found[trial.targets[n]] = trial.targets[n] - trial.predictions[n];
    return found;
  };
  for (const auto& [row, age] : ages("embedding = 3, horizon = 3", ""))
    CHECK((row < 7 || age == 7));
  CHECK(ages("embedding = 1, horizon = 9", "").at(50) == 14);
  const auto with_gap = ages("inputs = ['x']", "");
  CHECK(with_gap.at(46) == 7);
  CHECK(with_gap.at(47) == 14);
  CHECK(with_gap.at(48) == 7);
  const auto frozen = ages("inputs = ['x']", "kind = 'holdout', train = 30");
  CHECK(frozen.at(36) == 7);
  CHECK(frozen.at(37) == 14);
  CHECK(frozen.at(99) == 70);
}
