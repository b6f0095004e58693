#include <cmath>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;

namespace {

// The figures are those of least squares in NumPy, on the same samples.
void check_radio(const std::string& suite, const std::map<std::string, double>& nmses) {
  const Ran ran = run_shipped_suite("radio/" + suite);
  for (const auto& figure : nmses) {
    CAPTURE(figure.first);
    CHECK(std::abs(ran.summary(figure.first).nmse_db.value_or(0) - figure.second) < 0.1);
  }
  CHECK(ran.results.datasets[0].claims.at(0).holds == true);
}

}  // namespace

TEST_CASE("one pass of a memory polynomial cancels a full-duplex radio as published") {
  check_radio("full-duplex.toml",
              {{"Linear", -37.86}, {"Odd powers", -43.82}, {"With conjugates", -44.8}});
}

TEST_CASE("one pass of a memory polynomial models the amplifier as published") {
  check_radio("power-amplifier.toml", {{"Linear", -26.3}, {"Memory polynomial", -34.8}});
}
