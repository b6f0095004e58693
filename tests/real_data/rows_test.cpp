#include <datasets/catalogue.hpp>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;

TEST_CASE("rows of the Silverbox count from the start of its file, in place of the catalogue's") {
  const std::vector<double> output =
      kafbench::datasets::open_file(
          kafbench::datasets::default_data_directory() / "field/SNLS80mV.mat", {})
          .table(0)
          ->columns.at(1)
          .values;
  const auto persistence_on = [&](std::size_t first, std::size_t last) {
    double sum = 0;
    for (std::size_t row = first; row <= last; ++row)
      sum += std::pow(output[row] - output[row - 1], 2);
    return std::sqrt(sum / static_cast<double>(last - first + 1));
  };
  const auto run = [](const std::string& keys) {
    return run_suite("algorithm.plugin = 'persistence'\n[dataset]\nname = 'silverbox'\n" + keys);
  };
  // The first four rows of each part are only lags.
  const std::string holdout = "\n[protocol]\nkind = 'holdout'";
  const Ran multisine = run("rows = [40650, 105711]\ntest_rows = [105712, 127399]" + holdout);
  CHECK(multisine.results.datasets[0].protocol.unscored == 65'058);
  CHECK(multisine.rmse("persistence") == about(persistence_on(105'716, 127'399), 1e-9));

  const Ran arrow = run("test_rows = [0, 39999]" + holdout);
  CHECK(arrow.trials.at("persistence")[0].rows.front() == 40'654);
  CHECK(arrow.rmse("persistence") == about(persistence_on(4, 39'999), 1e-9));
  CHECK(run("").trials.at("persistence")[0].targets.front() == output[40'654]);
}
