// Files on which a filter could blow up, or a scale could mislead, with status ok.
#include <fmt/format.h>

#include <datasets/files.hpp>
#include <sstream>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;
using kafbench::base::Random;

namespace {

// y = (2 + drift) a − b + 0.5 with noise of 0.05. The inputs stand still from row 1,000 to 3,000.
std::string idling_plant(bool drifts) {
  double a = 0;
  double b = 0;
  return make_csv("a,b,y", 4000, [&](std::size_t n, Random& random) {
    if (n < 1000 || n >= 3000) std::tie(a, b) = std::pair{random.normal(), random.normal()};
    const auto moving = static_cast<double>(n < 3000 ? std::min<std::size_t>(n, 1000) : n - 2000);
    const double gain = 2 + (drifts ? 0.7 * std::sin(moving / 200) : 0);
    return fmt::format("{},{},{}", a, b, gain * a - b + 0.5 + 0.05 * random.normal());
  });
}

}  // namespace

TEST_CASE("at a small budget, the projection filters still beat the mean") {
  const Ran ran = run_suite(R"(
      dataset = { generator = 'noisy-function', params = { dimension = 4, samples = 20000 } }
      algorithm = [{ plugin = 'l2-finite-sample', params.budget = 60 }, { plugin = 'mean' },
        { plugin = 'l2-analytical', params = { budget = 100, coherence = 0.992, step = 0.4, step_decay = 4000 } }])");
  for (const char* label : {"l2-finite-sample", "l2-analytical"})
    CHECK(ran.rmse(label) < 0.6 * ran.rmse("mean"));
}

TEST_CASE("RLS with forgetting streams through an idle stretch, and saves a sound model") {
  const Scratch scratch;
  const std::string csv = idling_plant(false);
  const Finished run = run_kafbench(
      {"stream", "rls", "--scale", "1", "--set", "forgetting=0.95", "--save", scratch / "m"}, csv);
  REQUIRE(run.status == 0);
  std::istringstream predictions(run.out);
  double squares = 0;
  std::size_t n = 0;
  for (const CsvRow& row : parse_csv(csv)) {
    double prediction = 0;
    predictions >> prediction;
    if (n++ >= 100) squares += std::pow(prediction - std::stod(row.at("y")), 2);
  }
  CHECK(std::sqrt(squares / 3900) < 0.056);
  CHECK(std::abs(std::stod(run_kafbench({"stream", "rls", "--load", scratch / "m"}, "1,1\n").out) -
                 1.5) < 0.06);
}

TEST_CASE("tuned RLS wins on a drifting linear plant that idles") {
  const Compared compared = compare_csv(idling_plant(true));
  CHECK(compared.rmse.at("rls") < 0.065);
  CHECK_CONTAINS(compared.words(), "RLS (linear) has the lowest RMSE");
}

TEST_CASE("a finite blow-up has diverged, in any unit, and a merely bad model has not") {
  for (const double unit : {1e-20, 1.0, 1e20}) {
    const Ran ran = run_suite(
        fmt::format(
            "dataset = {{ file = 'data.csv', target = 'y' }}\nprotocol.skip = 0\nalgorithm = ["
            "{{ plugin = 'probe', label = 'bad', params = {{ predicts = 'width', width = {} }} }},"
            "{{ plugin = 'probe', label = 'wild', params = {{ predicts = 'width', width = {} }} "
            "}}]",
            1999 * unit, -2001 * unit),
        make_csv("x,y", 50, [&](std::size_t n, Random&) {
          return fmt::format("1,{}", n == 0 ? 0 : -2 * unit);
        }));
    CHECK(ran.summary("bad").status == kafbench::results::Status::ok);
    CHECK(ran.summary("wild").status == kafbench::results::Status::diverged);
    CHECK_CONTAINS(ran.summary("wild").problem, "over 1000 times");
  }
}

TEST_CASE("a run with a finite blow-up has status 1 and no score") {
  const Scratch scratch;
  const Finished run = run_kafbench({"run", scratch.write("s.toml", R"(
      dataset = { generator = 'channel-switch', params.samples = 150 }
      algorithm = { plugin = 'lms', params = { step = 3, bias = false } })"),
                                     "--out", scratch.path()});
  CHECK(run.status == 1);
  const CsvRow row = read_csv(scratch / "summary.csv").at(0);
  CHECK(row.at("status") == "diverged");
  CHECK(row.at("rmse") == "");
}

TEST_CASE("a stream that blows up finitely leaves the saved model alone") {
  const Scratch scratch;
  const std::string model = scratch / "model";
  const auto rows = [](std::size_t count, const char* row) {
    return make_csv("x,y", count, [&](std::size_t, Random&) { return row; });
  };
  REQUIRE(
      run_kafbench({"stream", "lms", "--set", "step=0.5", "--set", "bias=false", "--save", model},
                   rows(50, "1,5"))
          .status == 0);
  const std::string saved = kafbench::datasets::read_bytes(model);
  // Each of these rows multiplies the error by 3.5.
  const Finished run =
      run_kafbench({"stream", "lms", "--load", model, "--save", model}, rows(12, "3,1"));
  CHECK(run.status == 1);
  CHECK_CONTAINS(run.err, "lms diverged");
  CHECK((kafbench::datasets::read_bytes(model) == saved));
  // It remembers its own targets, so a quiet spell is no blow-up.
  CHECK(run_kafbench({"stream", "lms", "--load", model}, rows(50, "1,1e-9")).status == 0);
  CHECK(run_kafbench({"stream", "lms", "--set", "step=1e9", "--set", "bias=false"}, "1,1\n1,1\n")
            .status == 1);
}

TEST_CASE("a model from the first release, which kept no largest target, survives a quiet spell") {
  CHECK(run_kafbench(
            {"stream", "mean", "--load", source_directory() / "tests/stored/models-1/mean.model"},
            make_csv("a,b,y", 50, [](std::size_t, Random&) { return "0,0,1e-12"; }))
            .status == 0);
}

TEST_CASE("an idle start does not set the scale") {
  const auto score = [](std::size_t first_idle, std::size_t idle) {
    return compare_csv(make_csv("a,b,y", 3000,
                                [&](std::size_t n, Random& random) {
                                  const double size =
                                      n >= first_idle && n < first_idle + idle ? 0.002 : 1;
                                  const double a = size * random.uniform(-1.5, 1.5);
                                  const double b = size * random.uniform(-1.5, 1.5);
                                  return fmt::format("{},{},{}", a, b,
                                                     std::sin(2 * a) * b + 0.05 * random.normal());
                                }))
        .rmse.at("krls-t");
  };
  CHECK(score(0, 250) < 0.06);
  CHECK(score(0, 480) < 0.06);
}

TEST_CASE(
    "a column that is constant at the start gives one result, whatever its unit or last bit") {
  const auto compare = [](double unit, double offset, double odd_one) {
    return compare_csv(
        make_csv("x,setpoint,y", 600,
                 [&](std::size_t n, Random& random) {
                   const double x = random.uniform(-2, 2);
                   const double setpoint =
                       offset + unit * (14.62 + (n < 300 ? 0 : 0.05 * random.normal()));
                   return fmt::format("{},{},{}", x, n == 7 ? setpoint * odd_one : setpoint,
                                      9 * std::sin(2 * x) + 0.5 * random.normal());
                 }),
        {"--skip", "120"});
  };
  const Compared bar = compare(1, 0, 1);
  CHECK(bar.rmse.at("krls-t") < 0.55);
  CHECK_CONTAINS(bar.words(), "and moves later: setpoint");
  for (const Compared& other : {compare(1e5, 0, 1), compare(1, -14.62, 1),
                                compare(1, 0, 1 + 0x1p-52), compare(1, 0, 1 + 0x1p-23)}) {
    for (const auto& [plugin, rmse] : bar.rmse) CHECK(other.rmse.at(plugin) == about(rmse, 1e-6));
  }
}

TEST_CASE(
    "an input that only moves after the start is still learned, even if it flickered before") {
  for (const double flicker : {0.0, 1e-4}) {
    const Compared compared =
        compare_csv(make_csv("x,valve,y", 3000, [&](std::size_t n, Random& random) {
          const double x = random.normal();
          const double opening = n < 1000 ? flicker * static_cast<double>(n % 2) : random.uniform();
          return fmt::format("{},{},{}", x, 20 + opening, x + 4 * opening + 0.05 * random.normal());
        }));
    // Without the valve, the least error over the scored samples is 1.05. After a flicker, the
    // models must first unlearn that it has no effect.
    for (const char* plugin : {"rls", "krls-t"})
      CHECK(compared.rmse.at(plugin) < (flicker == 0 ? 0.25 : 0.5));
  }
}

TEST_CASE("a frozen model is not handed an input that it never saw move") {
  const Ran ran = run_suite(
      "dataset = { file = 'data.csv', target = 'y', standardize = true }\nprotocol.kind = "
      "'holdout'\nalgorithm.plugin = 'rls'",
      make_csv("x,level,y", 400, [](std::size_t n, Random& random) {
        const double x = random.normal();
        const double level =
            14.62 + (n < 200 ? 1e-4 * static_cast<double>(n % 2) : random.normal());
        return fmt::format("{},{},{}", x, level, x + 0.05 * random.normal());
      }));
  CHECK(ran.rmse("rls") < 0.07);
  CHECK_CONTAINS(ran.notes(), "held at 0 where it moves");
}

TEST_CASE("an offset in a centred target does not hide a blow-up") {
  for (const double offset : {0.0, 101325.0}) {
    const Ran ran = run_suite(
        "dataset = { file = 'data.csv', target = 'y', center_target = true }\n"
        "algorithm = { plugin = 'probe', params = { predicts = 'width', width = 5000 } }",
        make_csv("x,y", 100, [&](std::size_t n, Random&) {
          return fmt::format("{},{}", n, offset + static_cast<double>(n % 2));
        }));
    CHECK(ran.summary("probe").status == kafbench::results::Status::diverged);
  }
}

TEST_CASE(
    "RLS with forgetting tracks an input in a tiny unit, and survives one that was only noise") {
  const auto rmse = [](double early_size, double unit) {
    return run_suite(
               "dataset = { file = 'data.csv', target = 'y' }\nprotocol.skip = 1000\n"
               "algorithm = { plugin = 'rls', params.forgetting = 0.95 }",
               make_csv("a,b,y", 4000,
                        [&](std::size_t n, Random& random) {
                          const double a = random.normal();
                          const double b = (n < 2000 ? early_size : 1) * random.normal();
                          return fmt::format("{},{},{}", a, unit * b,
                                             a + b + 0.05 * random.normal());
                        }))
        .rmse("rls");
  };
  CHECK(rmse(1, 1e-6) == about(rmse(1, 1), 1e-3));
  CHECK(rmse(1e-9, 1) < 0.15);
}

TEST_CASE("RLS goes on tracking an offset while a flag among its inputs stands still") {
  const Ran ran = run_suite(
      "dataset = { file = 'data.csv', target = 'y' }\nalgorithm = { plugin = 'rls', "
      "params.forgetting = 0.9 }",
      make_csv("x,flag,y", 6000, [](std::size_t n, Random& random) {
        const double x = random.normal();
        return fmt::format("{},{},{}", x, n % 600 < 590 ? 1 : 2,
                           x + 5 * std::sin(static_cast<double>(n) / 300) + 0.3 * random.normal());
      }));
  CHECK(ran.rmse("rls") < 0.4);
}
