#include <fmt/format.h>

#include <numbers>
#include <results/merge.hpp>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

// From a Thursday, without the Monday.
constexpr const char* river =
    "date,rain,gauge,level\n"
    "2024-01-04,1,b,10\n2024-01-05,2,a,20\n2024-01-06,4,c,-999\n2024-01-07,8,a,40\n"
    "2024-01-09,16,b,70\n2024-01-10,32,c,110\n2024-01-11,64,a,160\n";

std::string river_suite(const std::string& keys) {
  return "algorithm.plugin = 'mean'\n[dataset]\nfile = 'data.csv'\ntime = 'date'\nmissing = "
         "[-999]\ntarget = 'level'\n" +
         keys;
}

pipeline::Block river_samples(const std::string& keys) {
  const suite::Suite loaded = load_suite(river_suite(keys), river);
  const suite::Dataset& dataset = loaded.datasets[0];
  pipeline::Block block;
  pipeline::Samples(loaded.draw(dataset, 0), dataset.layout, dataset.rows, 0)
      .read(0, dataset.rows->size(), block);
  return block;
}

}  // namespace

TEST_CASE("each input has its own lag, and none spans a gap or a missing value") {
  const auto block = river_samples("inputs = ['rain', 'rain[n-1]', 'level[n - 1]']");
  CHECK(block.inputs == std::vector<double>{2, 1, 10, 32, 16, 70, 64, 32, 110});
  CHECK(block.targets == std::vector<double>{20, 110, 160});
  // A lag is by the time, so one that is longer than a gap finds its row beyond it.
  CHECK(river_samples("inputs = ['rain[n-2]']").inputs == std::vector<double>{2, 8, 16});
  CHECK(river_samples("inputs = ['level']\nhorizon = 2").targets ==
        std::vector<double>{40, 70, 160});
}

TEST_CASE("changes, labels, calendar terms and weights are inputs too") {
  const auto changes = river_samples("inputs = ['rain[n] - rain[n-1]']\ndifference = 'target'");
  CHECK(changes.inputs == std::vector<double>{1, 16, 32});
  CHECK(changes.targets == std::vector<double>{10, 40, 50});
  CHECK(changes.offsets == std::vector<double>{10, 70, 110});
  CHECK(river_samples("samples = 2\ninputs = ['gauge', 'rain']\ninput_weights = [3, 0.5]").inputs ==
        std::vector<double>{3, 0, 0, 0.5, 0, 3, 0, 1});
  CHECK(river_samples("inputs = ['gauge = a']").inputs == std::vector<double>{0, 1, 1, 0, 0, 1});
  // It is the target's day that counts.
  CHECK(river_samples("inputs = ['weekend()']\nhorizon = 1").inputs ==
        std::vector<double>{0, 1, 0, 0, 0});
  const auto week = river_samples("inputs = ['cos(week)', 'sin(week/2)']").inputs;
  CHECK(week[0] == 1);  // 1970 began on a Thursday
  CHECK(week[3] == about(std::sin(4 * std::numbers::pi / 7)));
}

TEST_CASE("an input that cannot be meant is refused, with its line") {
  for (const auto& [keys, message] : std::vector<std::pair<std::string, std::string>>{
           {"inputs = ['rain[n+1]']", R"(suite.toml:7: the row in "rain[n+1]" must be n)"},
           {"inputs = ['rian[n-1]']", R"(did you mean "rain"?)"},
           {"inputs = ['level[n] - level[n-1]']", "gives the answer away"},
           {"inputs = ['level[n-1]']\nhorizon = -1", "gives the answer away"},
           {"inputs = ['rain[n] - rain[n-2]']", "from one row to the next"},
           {"inputs = ['gauge = d']", R"(gauge is never "d")"},
           {"inputs = ['rain', 'rain[n]']", "twice"},
           {"inputs = ['rain']\ninput_weights = [1, 2]", "a number for each of the 1 inputs"},
           {"difference = 'inputs'", R"(true, false or "target")"}}) {
    CHECK_CONTAINS(error_of([&, text = keys] { load_suite(river_suite(text), river); }), message);
  }
  CHECK_CONTAINS(error_of([] {
                   load_suite(river_suite("inputs = ['level[n-1]']"),
                              "date,level\n1,1\n1,2\n2,3\n2,4\n");
                 }),
                 "2 rows repeat the time of an earlier one, as at 1");
}

TEST_CASE("in a group, baselines follow their own series, and no model learns another's present") {
  const auto ran = [](double odd_one) {
    return run_suite(
        R"(
        dataset = { file = 'data.csv', time = 't', group = 'shop', target = 'y', inputs = ['y[n-1]'] }
        protocol.skip = 0
        algorithm = [{ plugin = 'persistence' }, { plugin = 'mean' }, { plugin = 'nlms', params = { bias = false, regularization = 1 } }])",
        fmt::format("shop,t,y\na,1,1\na,2,3\na,3,{}\nb,1,100\nb,2,200\nb,3,300\n", odd_one));
  };
  const Ran usual = ran(5);
  CHECK(usual.predictions("persistence") == std::vector<double>{1, 100, 3, 200});
  CHECK(usual.predictions("mean") == std::vector<double>{1, 100, 2, 150});
  CHECK(usual.trials.at("mean")[0].rows == std::vector<std::size_t>{1, 4, 2, 5});
  CHECK(usual.predictions("nlms").back() != 0);
  CHECK(ran(5000).predictions("nlms") == usual.predictions("nlms"));
}

TEST_CASE("runs with other lags are not merged") {
  results::Results first = run_suite(river_suite("inputs = ['rain[n-1]']"), river).results;
  CHECK_CONTAINS(error_of([&] {
                   results::merge(
                       first,
                       run_suite(river_suite("inputs = ['rain[n] - rain[n-1]']"), river).results);
                 }),
                 "the inputs are rain[n] - rain[n-1], not rain[n-1]");
}

TEST_CASE("the keys of a group are taken as they are written") {
  const suite::Suite loaded = load_suite(
      "dataset = { file = 'data.csv', group = ['shop', 'item'], target = 'y', inputs = ['y[n-1]'] "
      "}\nalgorithm.plugin = 'mean'",
      make_csv("shop,item,y", 80, [](std::size_t n, base::Random& /*random*/) {
        return fmt::format("{},8901234567890123456{},{}",
                           std::array{"NA", "1.1", "1.10", "EU"}.at(n % 4), n / 4 % 2, n);
      }));
  CHECK(loaded.datasets[0].layout.series == 8);
  CHECK(loaded.datasets[0].rows->size() == 72);
}
