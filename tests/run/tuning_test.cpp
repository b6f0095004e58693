#include <algorithm>
#include <set>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

// The probe predicts its width, so the best width is the mean of the targets that score a draw.
// Those are 1 for 30 rows, 3 for the next 10, and 7 for the last 40.
Ran tune_probe(const std::string& protocol, const std::string& tuning, const std::string& tune) {
  std::string csv = "x,y\n";
  for (int n = 0; n < 80; ++n)
    csv += std::to_string(n) + (n < 30 ? ",1\n" : n < 40 ? ",3\n" : ",7\n");
  return run_suite("dataset = { file = 'data.csv', target = 'y' }\n[protocol]\n" + protocol +
                       "\n[tuning]\n" + tuning +
                       "\n[[algorithm]]\nplugin = 'probe'\nparams.predicts = 'width'\ntune = { " +
                       tune + " }",
                   csv);
}

double chosen_width(const Ran& ran) {
  return std::get<double>(ran.entry("probe").runs[0].parameters.all().at("width"));
}

std::vector<results::Draw> draws(const Ran& ran, const std::string& label = "probe") {
  return ran.entry(label).search.value_or(results::Search{}).draws;
}

constexpr const char* widths = "width = [1, 2, 3, 5, 7]";
constexpr const char* holdout = "kind = 'holdout'";

}  // namespace

TEST_CASE("the choice is made on the end of the training part, or of a stream's prefix") {
  CHECK(chosen_width(tune_probe(holdout, "", widths)) == 3);
  CHECK(chosen_width(tune_probe(holdout, "validation = 0.5", widths)) == 2);
  CHECK(chosen_width(tune_probe("skip = 40", "", widths)) == 2);
  const Ran ran = tune_probe("", "", widths);
  CHECK(ran.results.datasets[0].protocol.unscored == 16);
  CHECK(chosen_width(ran) == 1);
}

TEST_CASE("choosing on the test score is recorded as such") {
  const Ran ran = tune_probe(holdout, "choose_on = 'test'", widths);
  CHECK(chosen_width(ran) == 7);
  CHECK(parse_csv(results::summary_csv(ran.results))[0].at("tuned_on") == "test");
}

TEST_CASE("the fine round closes in on the best of the coarse one") {
  const Ran ran = tune_probe(holdout, "draws = 60", "width = { min = 0, max = 10 }");
  CHECK(std::abs(chosen_width(ran) - 3) < 0.1);
  CHECK(std::ranges::count(draws(ran), true, &results::Draw::fine) == 30);
  for (const results::Draw& draw : draws(ran)) {
    if (draw.fine) CHECK(std::abs(std::get<double>(draw.values[0]) - 3) < 1.5 + 10.0 / 30);
  }
}

TEST_CASE("a grid spans its range evenly") {
  const auto all = draws(tune_probe(holdout, "method = 'grid'\ndraws = 3",
                                    "width = { min = 1, max = 100, spacing = 'log' }"));
  REQUIRE(all.size() == 3);
  for (std::size_t i = 0; i < 3; ++i)
    CHECK(std::get<double>(all[i].values[0]) == doctest::Approx(std::pow(10, i)));
}

TEST_CASE("a draw that diverges or fails loses, and is no error") {
  const Ran ran =
      tune_probe(holdout, "", "fault = ['nan', 'throw', 'refuse', 'none'], width = [1, 3]");
  CHECK(results::all_ok(ran.results));
  CHECK(chosen_width(ran) == 3);
  CHECK(std::ranges::count_if(draws(ran), [](const auto& draw) { return std::isnan(draw.rmse); }) ==
        6);
  CHECK_CONTAINS(
      tune_probe(holdout, "", "fault = ['nan'], width = [1]").results.datasets[0].notes.at(0),
      "every draw diverged");
}

TEST_CASE("every algorithm gets the same number of different draws, which repeat for a seed") {
  for (const std::string method : {"random", "grid"}) {
    const std::string suite =
        "dataset = { generator = 'noisy-function', params.samples = 300 }\nprotocol.runs = 2\n"
        "tuning = { draws = 21, method = '" +
        method +
        "' }\nalgorithm = [{ plugin = 'nlms', tune = true }, "
        "{ plugin = 'chypass', tune = true }, { plugin = 'knlms', tune = ['sigma', 'step'] }]";
    const Ran ran = run_suite(suite, "", 1);
    for (const char* label : {"nlms", "chypass", "knlms"}) {
      std::set<std::vector<results::Value>> different;
      for (const results::Draw& draw : draws(ran, label)) different.insert(draw.values);
      CHECK(different.size() == 21);
    }
    CHECK(ran.rmse("chypass") == run_suite(suite, "", 3).rmse("chypass"));
  }
}

TEST_CASE("a search that cannot be made is refused with its line") {
  const auto error = [](const std::string& rest) {
    return error_of([&] {
      load_suite("dataset.generator = 'lorenz'\n[[algorithm]]\nplugin = 'knlms'\n" + rest);
    });
  };
  CHECK_CONTAINS(error("tune = ['stp']"), "suite.toml:4: knlms has no parameter \"stp\"");
  CHECK_CONTAINS(error("tune = ['hyperslab']"), "declares no range for hyperslab");
  CHECK_CONTAINS(error("tune.step = { min = 0.1, max = 3 }"), "a number in (0, 2), not 3");
  CHECK_CONTAINS(error("tune.step = { min = 1, max = 0.5 }"), "min must be less than max");
  CHECK_CONTAINS(error("tune.step = [0.1]\nparams.step = 1"), "in both params and tune");
  CHECK_CONTAINS(error("tune = true\n[tuning]\nmethod = 'grid'\ndraws = 7"), "at least 8 points");
  CHECK_CONTAINS(error("tune = true\n[protocol]\nskip = 0"),
                 "tuning knlms needs at least 2 samples");
  CHECK_CONTAINS(error("[tuning]"), "nothing is tuned");
}
