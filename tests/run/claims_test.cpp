#include <reports/claims.hpp>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

// On targets of 0, a probe's RMSE is its width.
results::Claim judged(const std::string& claim) {
  return run_suite(R"(
      dataset = { file = 'data.csv', target = 'y' }
      reference = { label = 'Batch', rmse = 1.5 }
      algorithm = [
        { plugin = 'probe', label = 'One', params = { predicts = 'width', width = 1 }, published = { rmse = 1.5, std = 0.3 } },
        { plugin = 'probe', label = 'Two', params = { predicts = 'width', width = 2 } },
        { plugin = 'probe', label = 'Diverges', params.fault = 'nan' },
        { plugin = 'probe', label = 'Throws', params.fault = 'throw' }]
      claim = { text = 'So it is said', )" +
                       claim + " }",
                   "x,y\n1,0\n2,0\n")
      .results.datasets[0]
      .claims.at(0);
}

std::string verdict(const std::string& claim) { return reports::verdict(judged(claim)); }

}  // namespace

TEST_CASE("a verdict follows from the run's figures") {
  CHECK(verdict("algorithm = 'One', beats = ['Two', 'Batch']") == "holds");
  CHECK(verdict("algorithm = ['One', 'Two'], beats = 'Batch'") == "fails");
  CHECK(verdict("algorithm = 'Two', beats = ['One', 'Diverges'], at_least = 1") == "holds");
  CHECK(verdict("algorithm = 'One', within_std = 2") == "holds");
  CHECK(verdict("algorithm = 'One', within_std = 1") == "fails");
  CHECK(verdict("algorithm = 'One', at_most = 'published'") == "holds");
  CHECK(verdict("algorithm = 'Two', at_most = 2") == "holds");
  CHECK(verdict("algorithm = 'Two', at_most = 1.99") == "fails");
  CHECK(reports::evidence(judged("algorithm = 'Two', beats = ['One', 'Diverges']")) ==
        std::vector<std::string>{"Two (2.0000) beats Diverges (no result), but not One (1.0000)."});
}

TEST_CASE("an algorithm that diverged loses, and one that failed decides nothing") {
  CHECK(verdict("algorithm = 'Diverges', beats = 'Two'") == "fails");
  CHECK(verdict("algorithm = 'One', beats = 'Throws'") == "undecided");
  CHECK(verdict("algorithm = 'Two', beats = ['Throws', 'One']") == "fails");
}

TEST_CASE("a claim that cannot be judged is refused before the run") {
  const auto error = [](const std::string& claim) { return error_of([&] { judged(claim); }); };
  CHECK_CONTAINS(error("algorithm = 'One', beats = 'Twoo'"), "did you mean \"Two\"?");
  CHECK_CONTAINS(error("algorithm = 'One'"), "needs one of beats, within_std, at_most and near_db");
  CHECK_CONTAINS(error("algorithm = 'Two', within_std = 1"), "Two needs published");
  CHECK_CONTAINS(error("algorithm = 'One', beats = 'Two', measure = 'spread'"),
                 "needs a [decorrelation]");
  CHECK_CONTAINS(error("algorithm = 'One', beats = 'Two', measure = 'atoms'"),
                 "One does not offer its atoms");
}

TEST_CASE("a claim about a stretch of samples takes the error of just those") {
  // The probe predicts n for a target of 10(n + 1), so its error is 9n + 10.
  const Ran ran = run_suite(
      "dataset = { file = 'data.csv', target = 'y' }\nalgorithm.plugin = 'probe'\n"
      "claim = { text = 'Early', algorithm = 'probe', samples = [101, 103], at_most = 1 }",
      counting_csv(5000));
  CHECK(ran.results.datasets[0].claims[0].comparisons[0].value.value_or(0) ==
        about(std::hypot(919, 928) / std::sqrt(2)));
}
