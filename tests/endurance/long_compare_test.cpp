#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;

TEST_CASE("long compare: tuned on 4,000 rows, every kernel filter is still good after a million") {
  const Compared compared = compare_csv(
      make_csv("a,b,c,d,y", 1'000'000, [](std::size_t /*n*/, kafbench::base::Random& random) {
        const std::vector x{random.normal(), random.normal(), random.normal(), random.normal()};
        return fmt::format("{:.5f},{:.5f}", fmt::join(x, ","),
                           std::sin(x[0]) * x[1] + 0.1 * random.normal());
      }));
  CHECK(compared.run.status == 0);
  for (const char* id : {"krls-t", "online-gp", "l2-finite-sample", "qklms"}) {
    CAPTURE(id);
    CHECK(compared.rmse.at(id) < 0.25);
  }
}
