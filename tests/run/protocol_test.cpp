#include <algorithm>
#include <set>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;
using kafbench::results::Status;
using Numbers = std::vector<double>;

namespace {

// The probe on x = 1, 2, … and y = 10, 20, …
Ran probe(const std::string& dataset, const std::string& protocol, const std::string& params,
          const std::string& csv = counting_csv(6)) {
  return run_suite("[dataset]\nfile = 'data.csv'\ntarget = 'y'\n" + dataset + "\n[protocol]\n" +
                       protocol + "\n[[algorithm]]\nplugin = 'probe'\nparams = {" + params +
                       "}\n[[algorithm]]\nplugin = 'persistence'",
                   csv);
}

}  // namespace

TEST_CASE("online predicts each sample before it learns it, and scores all but the skipped") {
  const Ran ran = probe("", "skip = 4", "");
  CHECK(ran.predictions("probe") == Numbers{0, 1, 2, 3, 4, 5});
  CHECK(ran.rmse("probe") == about(std::sqrt((46 * 46 + 55 * 55) / 2.0)));
  // The scored targets, 50 and 60, have the variance 25.
  CHECK(ran.summary("persistence").nmse_db.value_or(0) == about(10 * std::log10(100.0 / 25)));
}

TEST_CASE("holdout freezes the model after its training part") {
  const Ran ran = probe("", "kind = 'holdout'\ntrain = 2", "");
  CHECK(ran.predictions("probe") == Numbers{0, 1, 2, 2, 2, 2});
  CHECK(ran.entry("probe").runs[0].outcome.scored == 4);
}

TEST_CASE("5x2 scores each sample once in each of five different shuffles") {
  const Ran ran = probe("", "kind = '5x2'", "", counting_csv(21));
  const auto& runs = ran.trials.at("probe");
  REQUIRE(runs.size() == 10);
  std::set<Numbers> orders;
  for (std::size_t shuffle = 0; shuffle < 5; ++shuffle) {
    std::multiset<double> scored;
    for (const auto& half : {runs[2 * shuffle], runs[2 * shuffle + 1]}) {
      scored.insert(half.targets.begin() + static_cast<std::ptrdiff_t>(half.first_scored),
                    half.targets.end());
      CHECK(half.predictions.back() == half.first_scored);
      orders.insert(half.targets);
    }
    CHECK(scored.size() == 21);
    CHECK(std::set(scored.begin(), scored.end()).size() == 21);
  }
  CHECK(orders.size() == 10);
}

TEST_CASE("an embedding gives the latest values first, padded or from the first whole row") {
  const Ran padded = probe("embedding = 3\npad = 'zeros'", "", "predicts = 'input', input = 1");
  CHECK(padded.predictions("probe") == Numbers{0, 10, 20, 30, 40});
  CHECK(padded.trials.at("probe")[0].targets == Numbers{20, 30, 40, 50, 60});
  const Ran trimmed = probe("embedding = 3", "", "predicts = 'input', input = 2");
  CHECK(trimmed.predictions("probe") == Numbers{10, 20, 30});
  CHECK(trimmed.trials.at("probe")[0].targets == Numbers{40, 50, 60});
  CHECK(probe("embedding = 2\ninputs = ['x']", "", "").trials.at("probe")[0].targets ==
        Numbers{20, 30, 40, 50, 60});
}

TEST_CASE("with a horizon h, sample n is learned just before sample n + h is predicted") {
  const Ran online = probe("embedding = 1\nhorizon = 3", "", "", counting_csv(3000));
  for (const std::size_t n : {3, 4, 1500, 2996}) {
    CHECK(online.predictions("probe")[n] == n - 2);
    CHECK(online.predictions("persistence")[n] == 10 * (n + 1));
  }
  CHECK(probe("embedding = 1\nhorizon = 3", "kind = 'holdout'\ntrain = 4", "", counting_csv(9))
            .predictions("probe") == Numbers{0, 0, 0, 1, 2, 2});
}

TEST_CASE("transforms use the unscored samples alone, and are undone in the predictions") {
  CHECK(probe("center_target = true", "skip = 3", "").predictions("probe") ==
        Numbers{20, 21, 22, 23, 24, 25});
  CHECK(probe("standardize = true", "skip = 2", "predicts = 'input'").predictions("probe") ==
        Numbers{-1, 1, 3, 5, 7, 9});
  const Ran differenced = probe("embedding = 1\ndifference = true", "", "predicts = 'input'");
  CHECK(differenced.predictions("probe") == Numbers{10, 30, 40, 50, 60});
}

TEST_CASE("the scale is the median distance between the distinct inputs that may be seen") {
  // The distances among 0, 0, 1 and 5 are 1, 1, 4, 5 and 5. The probe's width is twice the scale.
  const Ran ran = probe("", "skip = 4", "predicts = 'width'", "x,y\n0,1\n0,2\n1,3\n5,4\n1000,5\n");
  CHECK(ran.predictions("probe").back() == 8);
  const Ran constant = probe("", "skip = 2", "predicts = 'width'", "x,y\n3,1\n3,2\n4,3\n");
  CHECK_CONTAINS(constant.results.datasets[0].notes.at(0), "assume a scale of 1");
}

TEST_CASE("no lag spans a gap, and what is left out is counted") {
  const Ran ran =
      probe("embedding = 2", "", "predicts = 'input', input = 1", "y\n1\n2\n3\nNA\n5\n6\n7\n");
  CHECK(ran.predictions("probe") == Numbers{1, 5});
  CHECK(ran.results.datasets[0].incomplete == 3);
}

TEST_CASE(
    "a trial that throws or goes non-finite is marked with its sample, and the others finish") {
  for (const std::string dataset : {"", "horizon = 2"}) {
    for (const std::string fault : {"throw", "nan", "huge"}) {
      const Ran ran = probe(dataset, "", "at = 1234, fault = '" + fault + "'", counting_csv(2000));
      const auto& outcome = ran.entry("probe").runs[0].outcome;
      CHECK(outcome.status == (fault == "throw" ? Status::failed : Status::diverged));
      CHECK(outcome.stopped_at == (dataset.empty() ? 1234 : 1235));
      CHECK_FALSE(ran.summary("probe").rmse);
      CHECK(ran.summary("persistence").status == Status::ok);
    }
  }
  CHECK(probe("", "", "fault = 'create'").summary("probe").problem == "failed: no model today");
}

TEST_CASE("repetitions differ, repeat for a seed, and do not depend on the number of jobs") {
  const std::string suite =
      "dataset = { generator = 'channel-switch', params.samples = 300 }\nprotocol.runs = 40\n"
      "[[algorithm]]\nplugin = 'knlms'\n[[algorithm]]\nplugin = 'probe'\nparams.predicts = 'seed'";
  const Ran one = run_suite(suite, "", 1);
  const Ran three = run_suite(suite, "", 3);
  CHECK(one.entry("knlms").mse_curve == three.entry("knlms").mse_curve);
  CHECK(one.predictions("probe", 39) == three.predictions("probe", 39));
  CHECK(one.predictions("knlms", 0) != one.predictions("knlms", 1));
  CHECK(one.predictions("probe", 0) != one.predictions("probe", 1));
  CHECK(one.rmse("knlms") != run_suite("seed = 2\n" + suite).rmse("knlms"));
}

TEST_CASE("multiplications are the formula at each step's real dictionary size") {
  // Narrow atoms on x = 1 … 6 all join, so r runs from 1 to 4 over the training part.
  const Ran ran = run_suite(
      "dataset = { file = 'data.csv', target = 'y' }\nprotocol = { kind = 'holdout', train = 4 }\n"
      "algorithm = { plugin = 'knlms', params.sigma = 0.1 }",
      counting_csv(6));
  CHECK(ran.summary("knlms").multiplications == (1 + 6) * 2.5 + 2);
  CHECK(ran.summary("knlms").atoms == 4);
}

TEST_CASE("a plugin that peeks at the target gets no score") {
  CHECK_CONTAINS(probe("", "", "fault = 'peek'").summary("probe").problem,
                 "failed at sample 0: its prediction changed");
}

TEST_CASE("the statistics behind the transforms are recorded") {
  const auto statistics = probe("standardize = true\ncenter_target = true", "skip = 2", "")
                              .entry("probe")
                              .runs[0]
                              .statistics.all();
  CHECK(std::get<double>(statistics.at("target_mean")) == 15);
  CHECK(std::get<Numbers>(statistics.at("input_means")) == Numbers{1.5});
  CHECK(std::get<Numbers>(statistics.at("input_deviations")) == Numbers{0.5});
}
