// Ranking and tuning by the measure that a suite names.
#include <fmt/format.h>

#include <numbers>
#include <results/convergence.hpp>
#include <results/json.hpp>
#include <results/significance.hpp>

#include "support/checks.hpp"
#include "support/deployed.hpp"
#include "support/project.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;
using results::Verdict;

namespace {

// Each has the weight that would have been right for the last sample.
constexpr const char* two_columns = R"(
    dataset = { file = 'data.csv', target = 'y' }
    algorithm = [{ plugin = 'lms', label = 'a', inputs = ['a'], params = { step = 1, bias = false } },
                 { plugin = 'lms', label = 'b', inputs = ['b'], params = { step = 1, bias = false } }]
)";

// Symbols, and two copies of them. A wrong sign in one costs LMS at step 1 two decisions.
std::string flipped_csv(std::size_t flips_in_a, std::size_t flips_in_b) {
  return make_csv("a,b,y", 4000, [=](std::size_t n, base::Random& random) {
    const int y = random.index(2) == 1 ? 1 : -1;
    const auto copy = [&](std::size_t offset, std::size_t flips) {
      return n % 97 == offset && n / 97 >= 1 && n / 97 <= flips ? -y : y;
    };
    return fmt::format("{},{},{}", copy(20, flips_in_a), copy(60, flips_in_b), y);
  });
}

std::string protocol(const std::string& measure, const std::string& more) {
  return fmt::format("protocol = {{ {}{} }}\n", more,
                     measure.empty() ? "" : ", measure = '" + measure + "'");
}

// Returns what the command printed, on one line.
std::string check_ranks(const std::string& suite, const std::string& code,
                        const std::string& measure, const std::string& best) {
  const Project project(suite);
  project.write("own.py", code);
  const Finished run = project.run(measure.empty() ? Lines{} : Lines{"--measure", measure});
  REQUIRE_MESSAGE(run.status == 0, run.err);
  for (const CsvRow& row : project.summary()) {
    CHECK(row.at("measure") == (measure.empty() ? "rmse" : measure));
    CHECK(row.at("score") == row.at(row.at("measure")));
    CHECK(row.at("verdict") == (row.at("label") == best ? "best" : "worse"));
  }
  return Compared{run}.words();
}

constexpr const char* impulsive = R"(
    [dataset]
    samples = 3000
    constants.w = [0.5, -0.3, 0.2, 0.4]
    equations = ['x = normal(0,1)', 'c = sum(k,0,3,w[k]*x[n-k])', 'd = c + stable(1.2, 0.1)']
    inputs = ['x']
    embedding = 4
    target = 'd'
    truth = 'c'
    weights = 'w'
)";

}  // namespace

TEST_CASE("a filter that is nearer the true weights wins by msd_db, and is named without it") {
  const std::string suite = R"(
      protocol = { skip = 2000, runs = 5 }
      algorithm = [{ plugin = 'lms', params = { step = 0.003, bias = false } }, { python = 'own.py:Debiased', label = 'Debiased' }]
      [dataset]
      samples = 4000
      constants.w = [1, -0.5]
      equations = ['a = normal(0,1)', 'b = normal(0,1)', 'c = w[0]*a + w[1]*b',
                   'an = a + normal(0,0.5)', 'bn = b + normal(0,0.5)', 'd = c + normal(0,0.5)']
      inputs = ['an', 'bn']
      target = 'd'
      truth = 'c'
      weights = 'w')";
  const std::string code = R"(
import numpy as np
class Debiased:
    def __init__(self, dimension):
        self.w = np.zeros(dimension)
    def predict(self, u):
        return self.w @ u
    def learn(self, u, d):
        self.w += 0.003 * ((d - self.w @ u) * u + 0.25 * self.w)
)";
  CHECK_CONTAINS(check_ranks(suite, code, "msd_db", "Debiased"),
                 "Debiased has the lowest weight error");
  const std::string unnamed = check_ranks(suite, code, "", "lms");
  CHECK_CONTAINS(unnamed, "But the measures disagree");
  CHECK_CONTAINS(unnamed, "msd_db");
  CHECK(check_ranks(suite, code, "rmse", "lms").find("disagree") == std::string::npos);
}

TEST_CASE("a classifier with large margins wins by ber, and is named without it") {
  const std::string suite = R"(
      protocol.runs = 5
      algorithm = [{ plugin = 'qklms' }, { python = 'own.py:Sure', label = 'Sure' }]
      dataset = { samples = 1000, equations = ['a = normal(0,1)', 'b = normal(0,1)', 'y = sign(a*b)'], inputs = ['a', 'b'], target = 'y' })";
  const std::string code = R"(
class Sure:
    def predict(self, u):
        return 5 * u[0] * u[1]
    def learn(self, u, d):
        pass
)";
  CHECK_CONTAINS(check_ranks(suite, code, "ber", "Sure"), "Sure has the lowest bit error rate");
  CHECK_CONTAINS(check_ranks(suite, code, "", "qklms"), "But the measures disagree");
}

TEST_CASE(
    "errors are counted, with an exact interval: 4 against 8 is no lead, and 4 against 60 is") {
  const std::string suite = protocol("ber", "skip = 10") + two_columns;
  const Ran few = run_suite(suite, flipped_csv(2, 4));
  const auto rows = results::place(few.results.datasets[0]).rows;
  CHECK(rows[0].count.value_or(results::Count{}).errors == 4);
  CHECK(rows[1].count.value_or(results::Count{}).errors == 8);
  CHECK(rows[1].count.value_or(results::Count{}).decisions == 3990);
  CHECK(rows[1].verdict == Verdict::unclear);
  // At least that of scipy.stats.binomtest(4, 3990).proportion_ci().
  CHECK(rows[0].interval.value_or(results::Interval{}).low <= 2.733e-4);
  CHECK(rows[0].interval.value_or(results::Interval{}).high >= 2.564e-3);
  CHECK(rows[0].interval.value_or(results::Interval{}).high < 4e-3);

  const Ran many = run_suite(suite, flipped_csv(2, 30));
  CHECK(results::place(many.results.datasets[0]).rows[1].verdict == Verdict::worse);
  // Running one file again is no further evidence.
  const Ran again =
      run_suite(protocol("ber", "skip = 10, runs = 20") + two_columns, flipped_csv(2, 4));
  CHECK(results::place(again.results.datasets[0]).rows[1].verdict == Verdict::unclear);
}

TEST_CASE("ber decides at the midpoint of any two values or labels, and refuses other targets") {
  const auto rate = [](const char* low, const char* high) {
    const Ran ran =
        run_suite(protocol("ber", "skip = 100") +
                      "dataset = { file = 'data.csv', target = 'y', center_target = true "
                      "}\nalgorithm.plugin = 'rls'",
                  make_csv("x,y", 600, [&](std::size_t, base::Random& random) {
                    const double x = random.normal();
                    return fmt::format("{},{}", x, x + 0.5 * random.normal() > 0 ? high : low);
                  }));
    return ran.score("rls", "ber").value_or(1);
  };
  const double of_signs = rate("-1", "1");
  CHECK(of_signs == about(std::atan(0.5) / std::numbers::pi, 0.25));
  CHECK(rate("0", "1") == of_signs);
  CHECK(rate("10", "30") == of_signs);
  CHECK(rate("off", "on") == of_signs);
  CHECK_CONTAINS(
      error_of([] {
        run_suite(protocol("ber", "skip = 10") +
                      "dataset = { file = 'data.csv', target = 'y' }\nalgorithm.plugin = 'rls'",
                  counting_csv(30));
      }),
      "exactly two values");
}

TEST_CASE("each measure picks its own winner, which is also the one that is saved") {
  // One input is off by a little in every row, and the other by much in a few early ones.
  const std::string data = make_csv("a,b,y", 3000, [](std::size_t n, base::Random& random) {
    const double y = random.normal();
    return fmt::format("{},{},{}", y + 0.2 * random.normal(),
                       n % 100 == 50 && n / 1000 == 1 ? y + 4 : y, y);
  });
  for (const auto& [measure, winner] :
       {std::pair("rmse", "a"), {"mae", "b"}, {"steady_state_db", "b"}}) {
    const std::string suite = protocol(measure, "skip = 1000") + R"(
        dataset = { file = 'data.csv', target = 'y' }
        algorithm = [{ plugin = 'rls', label = 'a', inputs = ['a'] }, { plugin = 'rls', label = 'b', inputs = ['b'] }])";
    const results::Results stored =
        results::from_json(results::to_json(run_suite(suite, data).results), "stored");
    const results::Placing best = results::place(stored.datasets[0]).rows[0];
    CHECK(best.entry->label == winner);
    CHECK_CONTAINS(Deployed(data, suite).said, fmt::format(" is {}, trained", winner));
    if (std::string(measure) == "steady_state_db")
      CHECK(best.score.value_or(0) ==
            about(results::phases(stored, stored.datasets[0])[0].entries[1].steady_db.value_or(0)));
  }
}

TEST_CASE("a gap that is only rounding is a tie, however steady it is") {
  const auto verdict = [](const char* step) {
    const Ran ran = run_suite(fmt::format(R"(
        protocol.runs = 20
        dataset = {{ samples = 200, equations = ['x = normal(0,1)', 'y = 2*x'], target = 'y' }}
        algorithm = [{{ plugin = 'lms', label = 'a', params.step = 0.01 }}, {{ plugin = 'lms', label = 'b', params.step = {} }}])",
                                          step));
    const results::Placing second = results::place(ran.results.datasets[0]).rows[1];
    CHECK(second.runs_behind == 20U);
    return second.verdict;
  };
  CHECK(verdict("0.0100005") == Verdict::tied);
  CHECK(verdict("0.0101") == Verdict::worse);
}

TEST_CASE("under impulses, tuning by the Huber loss is no worse than the defaults") {
  const auto loss_db = [](const char* measure) {
    const Ran ran = run_suite(fmt::format(R"(
        protocol = {{ skip = 1000, runs = 20 }}
        tuning = {{ draws = 30, measure = '{}' }}
        algorithm = [{{ plugin = 'gmcc', label = 'tuned', tune = true }}, {{ plugin = 'gmcc' }}])",
                                          measure) +
                              impulsive);
    return 20 * std::log10(ran.rmse("tuned") / ran.rmse("gmcc"));
  };
  CHECK(loss_db("rmse") > 0.5);
  CHECK(loss_db("huber") < 0);
  CHECK_CONTAINS(
      error_of([] {
        load_suite(protocol("huber", "skip = 1") + "algorithm.plugin = 'lms'" + impulsive);
      }),
      "tuning");
}

TEST_CASE("pilot runs make one choice, which the scored runs have no part in") {
  const auto tuned = [](int runs, const std::string& dataset) {
    return run_suite(fmt::format(R"(
        protocol = {{ skip = 1000, runs = {}, measure = 'msd_db' }}
        tuning = {{ draws = 8, choose_on = 'pilot', pilot_runs = 3 }}
        algorithm = {{ plugin = 'gmcc', tune = true }}
        )",
                                 runs) +
                         dataset,
                     counting_csv(2000));
  };
  const Ran four = tuned(4, impulsive);
  const auto& runs = four.entry("gmcc").runs;
  for (const results::Run& run : runs) {
    for (const char* name : {"step", "error_width", "shape"})
      CHECK((run.parameters.all().at(name) == runs[0].parameters.all().at(name)));
  }
  CHECK(tuned(1, impulsive).entry("gmcc").runs[0].parameters == runs[0].parameters);
  CHECK(four.score("gmcc", "msd_db").value_or(0) < -20);
  CHECK_CONTAINS(
      error_of([&] { tuned(2, "dataset = { file = 'data.csv', target = 'y', weights = [10] }"); }),
      "would be its test data");
}

TEST_CASE("the median centres a target whose mean an impulse has moved") {
  const auto first_scored = [](const std::string& centre) {
    const std::string csv = make_csv("x,y", 60, [](std::size_t n, base::Random&) {
      return fmt::format("{},{}", n == 50 ? 1e6 : 0, n == 3 ? 5007 : 7);
    });
    // Far from all that it has learned, a kernel filter answers with the centre.
    return run_suite(
               "protocol.skip = 50\nalgorithm = { plugin = 'klms', params.sigma = 1 }\n"
               "dataset = { file = 'data.csv', target = 'y', center_target = " +
                   centre + " }",
               csv)
        .predictions("klms")[50];
  };
  CHECK(first_scored("true") == about(107));
  CHECK(first_scored("'median'") == 7);
}

TEST_CASE("a threshold is reached only where it is then held") {
  // Nothing happens for 200 samples, so that any model starts without an error.
  const Ran ran = run_suite(R"(
      dataset = { samples = 3000, equations = ['x = if(n < 200, 0, normal(0,1))', 'y = x + 0.1*x*normal(0,1)'], target = 'y', changes = [] }
      protocol.runs = 10
      algorithm = [{ plugin = 'lms', params.step = 0.005 }, { plugin = 'mean' }])");
  const results::Phase phase = results::phases(ran.results, ran.results.datasets[0])[0];
  CHECK(phase.entries[0].samples.value_or(0) > 500);
  CHECK(phase.entries[0].samples.value_or(0) < 1000);
  CHECK_FALSE(phase.entries[1].samples.has_value());
}

TEST_CASE("runs merge only if they are ranked alike, and the merge is then ranked so") {
  const Scratch scratch;
  for (const auto& [name, plugin, measure] :
       {std::tuple("a", "lms", "mae"), {"b", "rls", "mae"}, {"c", "rls", "rmse"}}) {
    const std::string suite =
        fmt::format("protocol.skip = 1000\nalgorithm.plugin = '{}'\n{}", plugin, impulsive);
    run_kafbench({"run", scratch.write("s.toml", suite), "--measure", measure, "--no-cache",
                  "--out", scratch / name});
  }
  const auto merge = [&](const char* other) {
    return run_kafbench({"report", scratch / "a", scratch / other, "--out", scratch / "both"});
  };
  CHECK_CONTAINS(merge("c").err, "the measure is");
  CHECK_CONTAINS(Compared{merge("b")}.words(), "has the lowest MAE");
}
