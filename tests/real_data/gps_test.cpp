#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;

TEST_CASE(
    "on the GPS data EKF leads, and kernel filters beat persistence only in the fair version") {
  const Ran ran = run_shipped_suite("paper/gps.toml");
  for (const std::size_t version : {0, 1}) {
    CHECK(ran.rmse("EKF", version) <= 4.25);
    CHECK(ran.rmse("EKF", version) > 3.9);  // the noise in the file, which only a leak could beat
    CHECK(std::abs(ran.rmse("Persistence", version) - 5.81) < 0.01);
    CHECK(ran.results.datasets[version].claims.at(0).holds == false);
  }
  CHECK(ran.rmse("Analytical", 0) > 1e7);
  CHECK(ran.rmse("Analytical", 1) < 5.81);
}
