#include <fmt/format.h>

#include "series.hpp"
#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;
using kafbench::base::Random;

TEST_CASE("changing the scored targets changes no choice and no earlier prediction") {
  const auto compared = [](std::size_t changed_from, const std::string& horizon) {
    double y = 0;
    return compare_csv(make_csv("time,x,kind,y", 300,
                                [&](std::size_t n, Random& random) {
                                  const double x = random.normal();
                                  y = 0.9 * y + x + (n % 24 < 12 ? 1 : -1) + 0.3 * random.normal();
                                  return fmt::format("{},{},{},{}", hour_text(n), x,
                                                     "abc"[random.index(3)],
                                                     n < changed_from ? y : -999);
                                }),
                       {"--save-predictions", "--horizon", horizon});
  };
  for (const char* horizon : {"0", "3"}) {
    const Compared usual = compared(SIZE_MAX, horizon);
    const std::size_t first_scored =
        std::stoul(std::ranges::find(usual.predictions, "1", [](const CsvRow& line) {
                     return line.at("scored");
                   })->at("row"));
    for (const std::size_t from : {first_scored, std::size_t{200}}) {
      const Compared changed = compared(from, horizon);
      CHECK(changed.suite.substr(changed.suite.find("time =")) ==
            usual.suite.substr(usual.suite.find("time =")));
      const auto until_then = [&](const Compared& run) {
        std::vector<std::string> kept;
        for (const CsvRow& line : run.predictions) {
          if (std::stoul(line.at("row")) <= from) kept.push_back(line.at("prediction"));
        }
        return kept;
      };
      CHECK((until_then(changed) == until_then(usual)));
    }
  }
}

TEST_CASE("on a random walk and on pure noise, at most one seed in twenty claims a win") {
  for (const double memory : {1.0, 0.0}) {
    int claims = 0;
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
      Random own(seed);
      double y = 0;
      const std::string words =
          compare_csv(make_csv("date,x,y", 150, [&](std::size_t n, Random& /*shared*/) {
            y = memory * y + own.normal();
            return fmt::format("{},{},{}", day_text(n), own.normal(), y);
          })).words();
      claims += words.find("Nothing beats the naive baseline") == std::string::npos ? 1 : 0;
    }
    CHECK(claims <= 1);
  }
}
