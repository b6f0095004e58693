#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;

TEST_CASE("persistence on Lorenz scores KAFBOX's figure, and ten steps ahead the honest one") {
  const auto score = [](const std::string& horizon) {
    return run_suite("dataset = { name = 'lorenz', pad = 'zeros', horizon = " + horizon +
                     " }\nprotocol.skip = 1000\nalgorithm.plugin = 'persistence'")
        .summary("persistence")
        .mse_db.value_or(0);
  };
  CHECK(std::abs(score("1") + 2.37) < 0.005);
  CHECK(std::abs(score("10") - 17) < 0.5);
}

TEST_CASE("on every series of the catalogue, untuned Analytical beats both baselines") {
  for (const std::string name : {"lorenz", "mackey-glass-30", "santa-fe", "mimo-testbed"}) {
    CAPTURE(name);
    const Ran ran = run_suite("dataset.name = '" + name +
                              "'\nalgorithm = [{ plugin = 'l2-analytical' }, { plugin = "
                              "'persistence' }, { plugin = 'mean' }]");
    CHECK(ran.rmse("l2-analytical") < ran.rmse("persistence"));
    CHECK(ran.rmse("l2-analytical") < ran.rmse("mean") / 2);
  }
}
