#include <fmt/format.h>

#include <reports/findings.hpp>
#include <reports/formats.hpp>
#include <results/merge.hpp>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

// Two taps in noise. More keys of the dataset may follow.
constexpr std::string_view two_taps = R"-(
    [dataset]
    samples = 301
    equations = ['x = normal(0, 1)', 'c = x + 0.5*x[n-1]', 'd = c + normal(0, 0.3)']
    inputs = ['x']
    embedding = 2
    target = 'd'
)-";

Ran run_two_taps(const std::string& top, const std::string& keys = "") {
  return run_suite(fmt::format("{}\n{}{}", top, two_taps, keys));
}

std::string experiment_error(const std::string& top, const std::string& keys = "") {
  return error_of([&] { run_two_taps("algorithm.plugin = 'nlms'\n" + top, keys); });
}

}  // namespace

TEST_CASE("LMS on white input has the textbook excess error at every SNR") {
  const Ran ran = run_suite(R"-(
      algorithm = { plugin = 'lms', params = { step = 0.02, bias = false } }
      protocol = { skip = 1000, runs = 20 }
      [dataset]
      samples = 5000
      equations = ['x = normal(0, 1)', 'c = sum(k, 0, 3, 0.5*x[n-k])', 'd = c + noise(c, snr)']
      inputs = ['x']
      embedding = 4
      target = 'd'
      truth = 'c'
      sweep.snr = [0, 10, 20, 30, 40])-");
  REQUIRE(ran.results.datasets.size() == 5);
  for (std::size_t i = 0; i < 5; ++i) {
    const double noise = std::pow(10, -static_cast<double>(i));  // c has a variance of 1
    const double excess = 0.02 * noise * 4 / (2 - 0.02 * 4);
    CHECK(std::abs(ran.summary("lms", i).mse_db.value_or(0) - 10 * std::log10(excess)) < 0.5);
  }
  CHECK(ran.results.datasets[1].label == "system (snr = 10)");
  CHECK(results::experiments(ran.results).size() == 1);
  CHECK(results::place(ran.results.datasets[0]).method == results::Method::paired_t);
}

TEST_CASE("a truth is scored, and changes nothing that is learned or tuned") {
  const std::string top = "algorithm = { plugin = 'nlms', tune = ['step'] }\ntuning.draws = 12\n";
  const Ran plain = run_two_taps(top);
  const Ran scored = run_two_taps(top, "truth = 'c'");
  CHECK(scored.predictions("nlms") == plain.predictions("nlms"));
  CHECK(scored.entry("nlms").runs[0].search_rmse == plain.entry("nlms").runs[0].search_rmse);

  const Kept& trial = scored.trials.at("nlms")[0];
  double squares = 0;
  double sizes = 0;
  double power = 0;
  double noisy_squares = 0;
  for (std::size_t n = 60; n < 300; ++n) {
    squares += std::pow(trial.truths[n] - trial.predictions[n], 2);
    sizes += std::abs(trial.truths[n] - trial.predictions[n]);
    power += std::pow(trial.truths[n], 2);
    noisy_squares += std::pow(trial.targets[n] - trial.predictions[n], 2);
  }
  CHECK(scored.rmse("nlms") == about(std::sqrt(squares / 240)));
  CHECK(scored.score("nlms", "mae").value_or(0) == about(sizes / 240));
  CHECK(scored.summary("nlms").erle_db.value_or(0) == about(10 * std::log10(power / squares)));
  CHECK(scored.entry("nlms").errors[77] ==
        about(std::pow(trial.truths[77] - trial.predictions[77], 2)));
  CHECK(plain.rmse("nlms") == about(std::sqrt(noisy_squares / 240)));
  CHECK(scored.rmse("nlms") < 0.3);  // which is the noise
  CHECK_CONTAINS(reports::render_markdown(scored.results), "against the target, and not the truth");

  const Ran asked = run_two_taps(top + "tuning.against = 'truth'", "truth = 'c'");
  CHECK(asked.entry("nlms").runs[0].search_rmse < plain.entry("nlms").runs[0].search_rmse);
  CHECK_CONTAINS(reports::render_markdown(asked.results), "Draws are scored against the truth");
}

TEST_CASE("a truth is never a default input") {
  const suite::Suite loaded = load_suite(
      "dataset = { file = 'data.csv', target = 'y', truth = 'c' }\nalgorithm.plugin = 'mean'",
      "x,c,y\n1,2,3\n4,5,6\n7,8,9\n");
  CHECK(loaded.datasets[0].layout.columns() == std::vector<std::size_t>{0});
}

TEST_CASE(
    "a negative horizon pairs an input with an earlier target, and signs give the bit error rate") {
  const Ran ran = run_suite(R"-(
      algorithm = { plugin = 'rls', params.bias = false }
      protocol = { kind = 'holdout', train = 1000 }
      [dataset]
      samples = 41000
      equations = ['s = 2*bernoulli(0.5) - 1', 'r = s[n-3] + normal(0, 1)']
      inputs = ['r']
      target = 's'
      sweep.horizon = [-3, -2])-");
  CHECK(ran.results.datasets[0].protocol.samples == 40997);
  CHECK(std::abs(ran.score("rls", "ber", 0).value_or(0) - std::erfc(std::sqrt(0.5)) / 2) < 0.006);
  CHECK(std::abs(ran.score("rls", "ber", 1).value_or(0) - 0.5) < 0.01);
  CHECK(ran.notes().empty());
}

TEST_CASE("the weight error is that of the weights which the update gives, in the data's units") {
  const Ran ran = run_two_taps(R"(algorithm = [
      { plugin = 'lms', label = 'still', params = { step = 1e-12, bias = false } },
      { plugin = 'rls', label = 'short', embedding = 1, params.regularization = 1e12 },
      { plugin = 'rls', label = 'raw', params.regularization = 1e-9 },
      { plugin = 'rls', label = 'scaled', standardize = true, center_target = true, params.regularization = 1e-9 },
      { plugin = 'klms' }, { plugin = 'mean' }])",
                               "weights = [1, 0.5]");
  CHECK(ran.score("still", "msd_db").value_or(0) == about(10 * std::log10(1.25)));
  CHECK(ran.score("short", "msd_db").value_or(0) == about(10 * std::log10(1.25)));
  CHECK(ran.score("raw", "msd_db").value_or(0) < -23);
  CHECK(ran.score("scaled", "msd_db").value_or(0) == about(ran.score("raw", "msd_db").value_or(0)));
  CHECK(!ran.score("klms", "msd_db"));
  CHECK(!ran.score("mean", "msd_db"));
}

TEST_CASE("true weights may be drawn, and may change") {
  const Ran ran = run_suite(R"-(
      algorithm = { plugin = 'nlms', params = { step = 1, regularization = 0, bias = false } }
      protocol.runs = 3
      [dataset]
      samples = 200
      equations = ['x = normal(0, 1)', 'w = once(normal(0, 1)) + (n >= 100)', 'd = w*x']
      target = 'd'
      weights = ['w'])-");
  CHECK(std::ranges::max(ran.entry("nlms").msd_curve) < 1e-20);
}

TEST_CASE("a sweep counts once among ranks") {
  const std::string sweep =
      "{ generator = 'noisy-function', params.samples = 100, sweep.noise = [0.1, 0.2, 0.3, 0.4, "
      "0.5] }";
  const std::string field = "]\nalgorithm = [{ plugin = 'knlms' }, { plugin = 'mean' }]";
  const Ran alone = run_suite("dataset = [" + sweep + field);
  CHECK(!results::rank_overall(alone.results));
  CHECK_CONTAINS(reports::describe_sweep(results::experiments(alone.results)[0]),
                 "knlms has the lowest RMSE at every noise from 0.1 to 0.5");
  const Ran both =
      run_suite("dataset = [{ generator = 'lorenz', params.samples = 100 }, " + sweep + field);
  CHECK(results::rank_overall(both.results)
            .value_or(results::OverallRanks{})
            .scores.at("mean")
            .size() == 2);
  CHECK(reports::describe_overall(both.results).empty());
}

TEST_CASE("repeating a file for algorithms that draw nothing reads as one run") {
  const std::string suite =
      "dataset = { file = 'data.csv', target = 'y' }\nprotocol.runs = 50\nalgorithm = [{ plugin = "
      "'nlms' }";
  const std::string page =
      reports::render_markdown(run_suite(suite + "]", counting_csv(60)).results);
  CHECK(page.find("±") == std::string::npos);
  CHECK(page.find("50 runs") == std::string::npos);
  CHECK_CONTAINS(reports::render_markdown(
                     run_suite(suite + ", { plugin = 'rff-klms' }]", counting_csv(60)).results),
                 "which changes only rff-klms");
}

TEST_CASE("runs merge only if they were scored alike, on the same draws") {
  const auto dataset = [](const std::string& top, const std::string& keys) {
    return run_two_taps("algorithm.plugin = 'mean'\n" + top, keys).results.datasets[0];
  };
  const results::Dataset base = dataset("", "truth = 'c'");
  CHECK(results::obstacles(base, dataset("", "truth = 'c'")).empty());
  CHECK_CONTAINS(results::obstacles(base, dataset("", "")).at(0),
                 "the score is against the target, not c");
  CHECK_CONTAINS(results::obstacles(base, dataset("seed = 2", "truth = 'c'")).at(0),
                 "another seed");
}

TEST_CASE("an experiment that cannot mean what it says is refused") {
  const std::string holdout = "protocol.kind = 'holdout'";
  CHECK_CONTAINS(experiment_error("", "truth = 'x'"), "the truth \"x\" is also an input");
  CHECK_CONTAINS(experiment_error("", "sweep.snr = [1, 2]"), "nothing uses the constant snr");
  CHECK_CONTAINS(experiment_error("", "sweep.horizon = [1, 1]"), "the sweep has 1 twice");
  CHECK_CONTAINS(experiment_error("", "initial.cc = [1]"), "did you mean \"c\"?");
  CHECK_CONTAINS(experiment_error("", "weights = [1]"), "that is 2, not 1");
  CHECK_CONTAINS(experiment_error("protocol.test_curve = true"), "needs a test set");
  CHECK_CONTAINS(experiment_error(holdout, "test_columns.c = 'd'"), "did you mean { d = \"c\" }?");
  CHECK_CONTAINS(experiment_error(holdout, "test_columns.x = 'd'"), "gives the answer away");
}

TEST_CASE(
    "an input that is computed from its own target gets a note, and an overflow names its run") {
  const auto system = [](const std::string& equations, const std::string& keys) {
    return fmt::format(
        "algorithm.plugin = 'mean'\nprotocol.runs = 40\n"
        "dataset = {{ samples = 400, inputs = ['r'], target = 's', equations = [{}]{} }}",
        equations, keys);
  };
  const std::string channel = "'s = normal(0, 1)', 'r = s + s[n-1]'";
  CHECK_CONTAINS(run_suite(system(channel, "")).notes(),
                 "The input r is computed from the same row of the target");
  CHECK(run_suite(system(channel, ", horizon = -1")).notes().empty());
  const std::string error = error_of([&] {
    run_suite(system("'s = normal(0, 1)', 'r = s[n-1] + 10*once(bernoulli(0.1))*r[n-1]'", ""));
  });
  CHECK_CONTAINS(error, "for r");
  CHECK_CONTAINS(error, "row 15");
  CHECK_CONTAINS(error, "That was in run");
}

TEST_CASE("a reference agrees if it is near the mean, or within the range of the runs") {
  const std::string top = "algorithm.plugin = 'rls'\nprotocol = { skip = 100, runs = 30 }\n";
  const Ran first = run_two_taps(top);
  const double mean = first.summary("rls").mse_db.value_or(0);
  const auto holds = [&](double reference) {
    const Ran ran =
        run_two_taps(top + fmt::format("claim = {{ text = 'T', algorithm = 'rls', samples = [100, "
                                       "300], near_db = {}, within_db = 0.01 }}",
                                       reference));
    return ran.results.datasets[0].claims[0].holds.value_or(false);
  };
  double worst = -HUGE_VAL;
  for (const results::Run& run : first.entry("rls").runs)
    worst = std::max(worst, 10 * std::log10(run.outcome.mse));
  CHECK(holds(mean));
  CHECK(holds(worst - 0.001));
  CHECK(!holds(worst + 0.001));
}
