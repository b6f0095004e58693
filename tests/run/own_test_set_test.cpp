// A holdout whose test set has a file or rows of its own.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;

namespace {

using Series = std::vector<double>;

// The probe answers with its input of this number. data.csv has x = 1 to 6 and y = 10 to 60.
Ran tested_on(const std::string& test, const std::string& keys, int input = 0,
              const std::string& training = counting_csv(6)) {
  return run_among(
      {{"data.csv", training}, {"test.csv", test}},
      fmt::format(
          "protocol.kind = 'holdout'\n"
          "algorithm = [{{ plugin = 'probe', params = {{ predicts = 'input', input = {} }} }},"
          "{{ plugin = 'probe', label = 'steps' }}, {{ plugin = 'persistence' }}]\n"
          "[dataset]\nfile = 'data.csv'\ntarget = 'y'\n{}",
          input, keys));
}

template <class T>
std::vector<T> scored_part(const Ran& ran, const std::vector<T>& all) {
  return {all.begin() + static_cast<std::ptrdiff_t>(ran.trials.begin()->second[0].first_scored),
          all.end()};
}

Series answers_of(const Ran& ran, const std::string& label) {
  return scored_part(ran, ran.predictions(label));
}

Series asked_of(const Ran& ran) { return scored_part(ran, ran.trials.at("probe")[0].targets); }

std::string warnings_in(const Ran& ran) {
  return fmt::to_string(fmt::join(ran.results.datasets[0].warnings, " "));
}

constexpr const char* own_file = "test_file = 'test.csv'\n";
constexpr const char* four_rows = "y,x\n700,7\n900,9\n800,8\n500,5\n";

}  // namespace

TEST_CASE("a model learns all of one file, and is scored on the other by its columns' names") {
  const Ran ran = tested_on(four_rows, own_file);
  CHECK(ran.predictions("probe") == Series{1, 2, 3, 4, 5, 6, 7, 9, 8, 5});
  CHECK(answers_of(ran, "steps") == Series{6, 6, 6, 6});
  CHECK(ran.rmse("probe") == about(99 * std::sqrt((49 + 81 + 64 + 25) / 4.0)));
  CHECK(scored_part(ran, ran.trials.at("probe")[0].rows) == std::vector<std::size_t>{0, 1, 2, 3});
  CHECK(warnings_in(ran).empty());
}

TEST_CASE("no lag, horizon or difference spans the training rows and the test set") {
  const std::string keys = own_file;
  const Ran lagged = tested_on(four_rows, keys + "embedding = 2", 1);
  CHECK(lagged.predictions("probe") == Series{10, 20, 30, 40, 700, 900});
  CHECK(asked_of(lagged) == Series{800, 500});

  const Ran padded = tested_on(four_rows, keys + "inputs = ['x']\nembedding = 3\npad = 'zeros'", 2);
  CHECK(padded.predictions("probe") == Series{0, 0, 1, 2, 3, 4, 0, 0, 7, 9});

  const Ran ahead = tested_on(four_rows, keys + "inputs = ['x']\nhorizon = 2");
  CHECK(ahead.trials.at("probe")[0].targets == Series{30, 40, 50, 60, 800, 500});
  CHECK(answers_of(ahead, "probe") == Series{7, 9});
  CHECK(answers_of(ahead, "steps") == Series{4, 4});

  const Ran behind = tested_on(four_rows, keys + "inputs = ['x']\nhorizon = -1");
  CHECK(behind.trials.at("probe")[0].targets == Series{10, 20, 30, 40, 50, 700, 900, 800});

  // The last target, plus the change of x.
  const Ran changes = tested_on(four_rows, keys + "inputs = ['x']\ndifference = true");
  CHECK(answers_of(changes, "probe") == Series{702, 899, 797});
}

TEST_CASE("persistence never answers a test sample with a training target") {
  const std::string keys = std::string(own_file) + "inputs = ['y[n-1]', 'x']\nhorizon = 0\n";
  CHECK(answers_of(tested_on(four_rows, keys), "persistence") == Series{700, 900, 800});
  CHECK(answers_of(tested_on(four_rows, keys + "pad = 'zeros'"), "persistence") ==
        Series{0, 700, 900, 800});
  const Ran seasonal = run_among(
      {{"data.csv", counting_csv(6)}, {"test.csv", four_rows}},
      "protocol.kind = 'holdout'\nalgorithm = { plugin = 'persistence', params.period = 3 }\n"
      "[dataset]\nfile = 'data.csv'\ntarget = 'y'\n" +
          keys);
  CHECK(answers_of(seasonal, "persistence") == Series{700, 900, 700});
}

TEST_CASE("test_rows alone takes the test set from the same file") {
  const std::string data = counting_csv(10);
  const Ran before = tested_on("", "rows = [5, 9]\ntest_rows = [0, 3]\nembedding = 1", 0, data);
  CHECK(before.trials.at("probe")[0].targets == Series{70, 80, 90, 100, 20, 30, 40});
  CHECK(before.trials.at("probe")[0].rows == std::vector<std::size_t>{6, 7, 8, 9, 1, 2, 3});

  const Ran rest = tested_on("", "test_rows = [7, 9]", 0, data);
  CHECK(answers_of(rest, "steps") == Series{7, 7, 7});
  CHECK_CONTAINS(rest.notes(), "the training rows are those before the test rows");
  CHECK(answers_of(tested_on("", "test_rows = [0, 1]", 0, data), "steps") == Series{8, 8});
  CHECK(asked_of(tested_on(four_rows, std::string(own_file) + "test_rows = [1, 2]")) ==
        Series{900, 800});
}

TEST_CASE("test_columns names the columns of the test set") {
  CHECK(asked_of(tested_on("u,v\n7,70\n8,80\n",
                           std::string(own_file) + "test_columns = { x = 'u', y = 'v' }")) ==
        Series{70, 80});
  // The second recording is no input to the first.
  const Ran beside = tested_on("", "test_file = 'data.csv'\ntest_columns = { x = 'u', y = 'v' }", 0,
                               "u,v,x,y\n7,70,1,10\n9,90,2,20\n8,80,3,30\n");
  CHECK(beside.predictions("probe") == Series{1, 2, 3, 7, 9, 8});
  CHECK(asked_of(beside) == Series{70, 90, 80});
  CHECK(beside.results.datasets[0].view.inputs == std::vector<std::string>{"x"});
  CHECK(warnings_in(beside).empty());
}

TEST_CASE("equations start afresh on the test set, with the same system and other noise") {
  const std::string keys = std::string(own_file) + "inputs = ['s']\nequations = ";
  CHECK(tested_on(four_rows, keys + "['s = s[n-1] + x']").predictions("probe") ==
        Series{1, 3, 6, 10, 15, 21, 7, 16, 24, 29});
  const Series gain =
      tested_on(four_rows, keys + "['s = once(normal(0, 1))']").predictions("probe");
  CHECK(std::ranges::count(gain, gain[0]) == 10);
  const Series noise = tested_on(four_rows, keys + "['s = normal(0, 1)']").predictions("probe");
  CHECK(noise[0] != noise[6]);
}

TEST_CASE("a label means in the test set what it does in the training rows") {
  const Ran ran = tested_on("k,y\nb,1\nc,2\na,3\n", std::string(own_file) + "inputs = ['k = a']", 0,
                            "k,y\na,1\nb,3\na,2\nb,5\n");
  CHECK(ran.predictions("probe") == Series{1, 0, 1, 0, 0, 0, 1});
  CHECK_CONTAINS(ran.notes(), "k has a label that the training rows lack, \"c\"");
}

TEST_CASE("a test set is put in order by itself, and may be earlier and have other series") {
  const Ran ran = tested_on(
      "day,shop,y\n2020-01-02,b,201\n2020-01-01,b,200\n2020-01-03,b,202\n"
      "2020-01-01,c,300\n2020-01-02,c,301\n2020-01-03,c,302\n",
      std::string(own_file) + "time = 'day'\ngroup = 'shop'\nembedding = 1", 0,
      "day,shop,y\n2024-01-01,a,10\n2024-01-01,b,20\n2024-01-02,a,11\n2024-01-02,b,21\n"
      "2024-01-03,a,12\n2024-01-03,b,22\n");
  CHECK(asked_of(ran) == Series{201, 301, 202, 302});
  CHECK(answers_of(ran, "probe") == Series{200, 300, 201, 301});
  CHECK(answers_of(ran, "persistence") == Series{200, 300, 201, 301});
  CHECK(answers_of(ran, "steps") == Series{4, 4, 4, 4});
}

TEST_CASE("an input for a series is the same series in the test set") {
  const Ran ran = tested_on("shop,y\nc,5\nb,7\nc,6\nb,9\n",
                            std::string(own_file) + "group = 'shop'\ninputs = ['shop = b']", 0,
                            "shop,y\na,1\nb,3\na,2\nb,4\n");
  CHECK(asked_of(ran) == Series{5, 7, 6, 9});
  CHECK(answers_of(ran, "probe") == Series{0, 1, 0, 1});
  CHECK_CONTAINS(ran.notes(), "shop has a label that the training rows lack, \"c\".");
}

TEST_CASE("no statistic, estimate or tuning sees the test set") {
  const auto plant = [](std::size_t rows, double later_gain) {
    return make_csv("x,y", rows, [=](std::size_t n, kafbench::base::Random& random) {
      const double x = random.normal() + static_cast<double>(rows) / 100;
      const double gain = n < 10 ? 1 : later_gain;
      return fmt::format("{},{}", gain * x, gain * std::sin(x));
    });
  };
  const auto run = [&](const std::string& test) {
    return run_among({{"data.csv", plant(120, 1)}, {"test.csv", test}}, R"(
        protocol.kind = 'holdout'
        tuning.draws = 8
        algorithm = [{ plugin = 'knlms', tune = true }, { plugin = 'krls-t', estimate = true }, { plugin = 'mean' }]
        [dataset]
        file = 'data.csv'
        test_file = 'test.csv'
        target = 'y'
        inputs = ['x', 'y[n-1]']
        horizon = 0
        standardize = true
        center_target = true
        outliers = 'skip')");
  };
  const Ran plain = run(plant(40, 1));
  const Ran other = run(plant(40, 50) + "1,2\n3,4\n");
  for (const char* label : {"knlms", "krls-t", "mean"}) {
    CAPTURE(label);
    // 119 training samples, and the test samples of rows 1 to 9.
    CHECK(largest_difference(std::span(plain.predictions(label)).first(128),
                             std::span(other.predictions(label)).first(128)) == 0);
    CHECK(plain.rmse(label) < other.rmse(label));
  }
}

TEST_CASE("a test curve ends at the score on the test set") {
  const Ran ran =
      run_among({{"data.csv", counting_csv(6)}, {"test.csv", four_rows}},
                "protocol = { kind = 'holdout', test_curve = true, train = 4 }\n"
                "algorithm.plugin = 'probe'\n"
                "dataset = { file = 'data.csv', test_file = 'test.csv', target = 'y' }");
  const auto& curve = ran.entry("probe").test_curve;
  REQUIRE(curve.size() == 5);
  CHECK(curve.front() == about((490'000 + 810'000 + 640'000 + 250'000) / 4.0));
  CHECK(curve.back() == about((696 * 696 + 896 * 896 + 796 * 796 + 496 * 496) / 4.0));
  CHECK_CONTAINS(ran.notes(), "Only the first 4 of the 6 training samples are used");
}

TEST_CASE("a test set that repeats the training rows gets a warning") {
  CHECK_CONTAINS(warnings_in(tested_on("", "rows = [0, 3]\ntest_rows = [2, 5]")),
                 "rows 2 to 3 are both learned and tested");
  CHECK_CONTAINS(warnings_in(tested_on(counting_csv(6), own_file)), "rows 0 to 5 are both");
  CHECK_CONTAINS(warnings_in(tested_on(counting_csv(50), own_file, 0, counting_csv(90))),
                 "the test set repeats a stretch of the training targets");
}

TEST_CASE("a test set that does not fit is refused with the line and the cause") {
  for (const auto& [test, keys, cause] : std::vector<std::array<std::string, 3>>{
           {"z,y\n1,2\n3,4\n", "", "test.csv has no column \"x\""},
           {"x,y\n1,2\n2,3\n3,oops\n4,5\n", "", "oops"},
           {"x,y\na,2\nb,3\na,4\n", "", "test.csv"},
           {four_rows, "embedding = 4", "the test rows of data make no complete sample"},
           {four_rows, "test_rows = [0, 4]", "test.csv has 4 rows"},
           {four_rows, "test_columns.x = 'q'", "\"q\""},
           {four_rows, "test_columns.x = 'y'", "gives the answer away"}}) {
    const std::string fault =
        error_of([&, csv = test, more = keys] { tested_on(csv, own_file + more); });
    CHECK_CONTAINS(fault, "suite.toml:");
    CHECK_CONTAINS(fault, cause);
  }
  const auto fault_in = [](const std::string& toml) {
    return error_of([&] { load_suite("algorithm.plugin = 'rls'\n" + toml, counting_csv(20)); });
  };
  CHECK_CONTAINS(fault_in("dataset = { file = 'data.csv', target = 'y', test_rows = [10, 19] }"),
                 "test_rows gives the test set of a holdout; set kind = \"holdout\"");
  const std::string holdout = "protocol.kind = 'holdout'\n";
  CHECK_CONTAINS(fault_in(holdout + "dataset = { file = 'data.csv', test_rows = [0, 19] }"),
                 "leaves no rows");
  CHECK_CONTAINS(fault_in(holdout + "dataset = { generator = 'lorenz', test_rows = [0, 19] }"),
                 "test_rows needs a file");
}
