#include <fmt/format.h>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

double curve_at(const Ran& ran, const std::string& label, std::size_t learned) {
  const results::Entry& entry = ran.entry(label);
  return entry.test_curve.at(std::ranges::find(entry.test_steps, learned) -
                             entry.test_steps.begin());
}

}  // namespace

TEST_CASE("each point of a test curve is a model stopped there and scored on the same rows") {
  const std::string csv = make_csv("x,y", 100, [](std::size_t /*n*/, base::Random& random) {
    const double x = random.uniform(-1, 1);
    return fmt::format("{},{}", x, std::sin(3 * x) + 0.1 * random.normal());
  });
  for (const std::size_t horizon : {0, 1, 4}) {
    CAPTURE(horizon);
    const auto suite = [&](std::size_t train, bool with_curve) {
      return fmt::format(
          "dataset = {{ file = 'data.csv', target = 'y', inputs = ['x'], embedding = 2, horizon = "
          "{} }}\n"
          "protocol = {{ kind = 'holdout', train = {}, test_curve = {} }}\n"
          "algorithm = {{ plugin = 'krls-t', params = {{ sigma = 0.5, budget = 10 }} }}",
          horizon, train, with_curve);
    };
    const std::size_t waiting = std::max<std::size_t>(horizon, 1) - 1;
    const Ran whole = run_suite(suite(30, true), csv);
    REQUIRE(whole.entry("krls-t").test_steps.size() == 31 - waiting);
    CHECK(whole.predictions("krls-t") == run_suite(suite(30, false), csv).predictions("krls-t"));
    for (std::size_t learned = 1; learned + waiting <= 30; ++learned) {
      const Kept stopped = run_suite(suite(learned + waiting, false), csv).trials.at("krls-t")[0];
      double mean = 0;
      for (std::size_t n = 30; n < stopped.targets.size(); ++n)
        mean += std::pow(stopped.targets[n] - stopped.predictions[n], 2) /
                static_cast<double>(stopped.targets.size() - 30);
      CHECK(curve_at(whole, "krls-t", learned) == about(mean, 1e-12));
    }
  }
}

TEST_CASE("test targets follow the system in force, whether it switches or drifts") {
  // One step of this NLMS learns the gain exactly, and x² is always 1.
  const auto ran = [](const std::string& gain) {
    return run_suite(fmt::format(R"-(
        algorithm = {{ plugin = 'nlms', params = {{ step = 1, regularization = 0, bias = false }} }}
        protocol = {{ kind = 'holdout', train = 100, test_curve = true }}
        dataset = {{ samples = 130, target = 'd', equations = ['x = 2*bernoulli(0.5) - 1', 'd = ({})*x'] }})-",
                                 gain));
  };
  const Ran switching = ran("if(n < 50, 1, 4)");
  CHECK(switching.results.datasets[0].changes == std::vector<std::size_t>{50});
  CHECK(curve_at(switching, "nlms", 0) == 1);
  CHECK(curve_at(switching, "nlms", 49) == 0);
  CHECK(curve_at(switching, "nlms", 50) == 9);
  CHECK(curve_at(switching, "nlms", 51) == 0);
  const Ran drifting = ran("n^2");
  for (const std::size_t n : {1, 7, 100})
    CHECK(curve_at(drifting, "nlms", n) == about(std::pow(2 * static_cast<double>(n) - 1, 2)));
}

TEST_CASE("a test curve follows a system that is kept in a variable") {
  const auto ran = [](const std::string& gain, const std::string& keys = "") {
    return run_suite(fmt::format(R"-(
        algorithm = {{ plugin = 'nlms', params = {{ step = 1, regularization = 0, bias = false }} }}
        protocol = {{ kind = 'holdout', train = 400, test_curve = true }}
        [dataset]
        samples = 500
        equations = ['x = 2*bernoulli(0.5) - 1', 'g = {}', 'd = g*x']
        initial.g = [1]
        inputs = ['x']
        target = 'd'
        {})-",
                                 gain, keys));
  };
  const Ran flipped = ran("if(n == 200, -g[n-1], g[n-1])");
  CHECK(curve_at(flipped, "nlms", 200) == 4);
  CHECK(std::ranges::count(flipped.entry("nlms").test_curve, 0.0) == 399);
  const std::string walk = "g[n-1] + 0.5*sign(normal(0, 1))";
  const Ran walking = ran(walk);
  CHECK(std::ranges::count(walking.entry("nlms").test_curve, 0.25) == 400);
  CHECK_CONTAINS(walking.notes(), "g changes slowly");
  CHECK(curve_at(ran(walk, "held = []"), "nlms", 100) > 1);
}

TEST_CASE("test columns are swapped in the test set alone, as inputs and as target") {
  const auto ran = [](const std::string& swap) {
    return run_suite(R"-(
        algorithm = [{ plugin = 'rls' }, { plugin = 'persistence' }]
        protocol = { kind = 'holdout', train = 100, test_curve = true }
        [dataset]
        samples = 151
        equations = ['clean = 2*n', 'noisy = clean + normal(0, 1)']
        target = 'noisy'
        embedding = 1
        )-" + swap);
  };
  const Ran plain = ran("");
  const Ran swapped = ran("test_columns.noisy = 'clean'");
  CHECK(std::ranges::equal(std::span(plain.predictions("rls")).first(100),
                           std::span(swapped.predictions("rls")).first(100)));
  CHECK(swapped.trials.at("rls")[0].targets[120] == 242);
  CHECK(swapped.rmse("persistence") == 2);
  const std::vector<double>& line = swapped.predictions("rls");
  CHECK(line[122] - line[121] == about(line[141] - line[140]));
}

TEST_CASE("a large test set thins the curve, and keeps its ends") {
  const Ran ran = run_suite(
      "dataset = { generator = 'noisy-function', params.samples = 21001 }\n"
      "protocol = { kind = 'holdout', train = 1001, test_curve = true }\nalgorithm.plugin = "
      "'nlms'");
  const results::Entry& entry = ran.entry("nlms");
  CHECK(entry.test_steps.size() < 110);
  CHECK(entry.test_steps.back() == 1001);
  CHECK(std::sqrt(entry.test_curve.back()) == about(ran.rmse("nlms")));
}
