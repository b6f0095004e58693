#include <base/random.hpp>
#include <pipeline/lags.hpp>

#include "support/checks.hpp"

TEST_CASE("the lags that are chosen reach as far back as the series depends") {
  for (const std::size_t reach : {1, 3}) {
    // Interleaved logistic maps: each value is a function of the one `reach` steps before it.
    kafbench::base::Random random(1);
    std::vector<double> series;
    for (std::size_t n = 0; n < 1500; ++n)
      series.push_back(n < reach ? random.uniform()
                                 : 3.99 * series[n - reach] * (1 - series[n - reach]));
    series[700] = std::nan("");
    CHECK(kafbench::pipeline::choose_lags(series, 1) == reach);
  }
}
