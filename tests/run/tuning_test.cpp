#include <algorithm>
#include <set>

#include "support/checks.hpp"
#include "support/suites.hpp"

#include <fmt/format.h>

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
                                    "width = { min = 0.1, max = 10, spacing = 'log' }"));
  REQUIRE(all.size() == 3);
  for (std::size_t i = 0; i < 3; ++i)
    CHECK(std::get<double>(all[i].values[0]) == about(std::pow(10, i) / 10));

  // This range holds the default, twice the scale of 12, which takes the place of 10.
  std::vector<results::Value> tried;
  for (const auto& draw : draws(tune_probe(holdout, "method = 'grid'\ndraws = 3",
                                           "width = { min = 1, max = 100, spacing = 'log' }")))
    tried.push_back(draw.values[0]);
  CHECK((tried == std::vector<results::Value>{24.0, 1.0, 100.0}));
}

TEST_CASE("a draw that diverges or fails loses, and is no error") {
  const Ran ran =
      tune_probe(holdout, "", "fault = ['nan', 'throw', 'refuse', 'none'], width = [1, 3]");
  CHECK(results::all_ok(ran.results));
  CHECK(chosen_width(ran) == 3);
  CHECK(std::ranges::count_if(draws(ran), [](const auto& draw) { return std::isnan(draw.rmse); }) ==
        6);
  CHECK_CONTAINS(tune_probe(holdout, "", "fault = ['nan'], width = [1]").notes(),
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

namespace {

Ran tune_on_switch(const std::string& algorithm, const std::string& keys = "") {
  return run_suite("dataset = { generator = 'channel-switch', params.samples = 400 }\n" + keys +
                   "\nalgorithm = { label = 'it', " + algorithm + " }");
}

std::vector<std::string> searched(const Ran& ran) {
  std::vector<std::string> names;
  const results::Search search = ran.entry("it").search.value_or(results::Search{});
  for (const results::SearchedParameter& axis : search.axes) names.push_back(axis.name);
  return names;
}

}  // namespace

TEST_CASE("the defaults are the first draw, even from outside the plugin's own ranges") {
  for (const char* id : {"rls", "lms", "l2-analytical"}) {
    for (const char* tuning : {"draws = 1", "draws = 9", "draws = 16, method = 'grid'"}) {
      CAPTURE(id);
      CAPTURE(tuning);
      const std::string plugin = fmt::format("plugin = '{}'", id);
      const std::string protocol = "protocol.kind = 'holdout'\n";
      const auto defaults = tune_on_switch(plugin, protocol).entry("it").runs[0].parameters.all();
      const Ran ran = tune_on_switch(plugin + ", tune = true",
                                     fmt::format("{}tuning = {{ {} }}", protocol, tuning));
      std::vector<results::Value> expected;
      for (const std::string& name : searched(ran)) expected.push_back(defaults.at(name));
      CHECK((draws(ran, "it").at(0).values == expected));
    }
  }
}

TEST_CASE("a suite's own range keeps the default only if it holds it") {
  const auto steps = [](const std::string& range) {
    std::set<double> tried;
    for (const auto& draw :
         draws(tune_on_switch("plugin = 'nlms', tune.step = " + range, "tuning.draws = 6"), "it"))
      tried.insert(std::get<double>(draw.values[0]));
    return tried;
  };
  CHECK(steps("{ min = 0.1, max = 1 }").contains(0.3));
  CHECK(*steps("{ min = 0.5, max = 1 }").begin() >= 0.5);
  CHECK(steps("[0.1, 0.2]") == std::set{0.1, 0.2});
}

TEST_CASE("online, step_decay is searched only if it is named") {
  using Names = std::vector<std::string>;
  const std::string few = "tuning.draws = 2\n";
  CHECK(searched(tune_on_switch("plugin = 'nlms', tune = true", few)) == Names{"step"});
  CHECK(searched(tune_on_switch("plugin = 'nlms', tune = ['step_decay']", few)) ==
        Names{"step_decay"});
  const std::string frozen = few + "protocol.kind = 'holdout'\n";
  CHECK(searched(tune_on_switch("plugin = 'nlms', tune = true", frozen)) ==
        Names{"step", "step_decay"});
  // Suites from before nlms had it must still run.
  CHECK(searched(tune_on_switch("plugin = 'nlms', tune = true",
                                frozen + "tuning.method = 'grid'")) == Names{"step"});
  CHECK_CONTAINS(tune_on_switch("plugin = 'nlms', params.step = 1, tune = true", few).notes(),
                 "only step_decay is left");
}

TEST_CASE("on a channel that switches, tuning on its start costs under 10%") {
  const Ran ran = run_suite(R"(
      dataset = { generator = 'channel-switch', params.samples = 20000 }
      protocol = { skip = 2000, runs = 10 }
      tuning.draws = 30
      algorithm = [{ plugin = 'l2-analytical', label = 'tuned', tune = true, params.budget = 1000 },
                   { plugin = 'l2-analytical', label = 'defaults', params.budget = 1000 }])",
                            "", 2);
  CHECK(ran.rmse("tuned") < 1.1 * ran.rmse("defaults"));
}

TEST_CASE("a choice at an end of its range is pointed out") {
  CHECK_CONTAINS(tune_probe(holdout, "", "width = { min = 0, max = 2 }").notes(),
                 "width of probe (upper end)");
  CHECK_CONTAINS(tune_probe(holdout, "", "width = [9, 4, 6]").notes(),
                 "width of probe (lower end)");
  CHECK(tune_probe(holdout, "", "width = { min = 0, max = 10 }").notes().find("end of") ==
        std::string::npos);
}
