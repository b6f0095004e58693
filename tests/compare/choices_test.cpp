// Files on which the plain choice of inputs goes wrong. The noise of each is known, so the least
// RMSE is too.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numbers>
#include <utility>

#include "series.hpp"
#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;
using kafbench::base::Random;

namespace {

std::string sensors_csv(const std::string& gap) {
  return make_csv("a,b,y", 600, [&](std::size_t n, Random& random) {
    const double a = random.normal();
    const double b = random.normal();
    const double y = 30 + 8 * a + 3 * b + random.normal();
    return fmt::format("{},{},{}", a, b, n % 41 == 7 ? gap : fmt::to_string(y));
  });
}

}  // namespace

TEST_CASE("the target's own past is used beside the other columns") {
  double level = 0;
  const std::string csv = make_csv("time,rain,y", 600, [&](std::size_t n, Random& random) {
    const double rain = std::exp(random.normal());
    const double now = std::exchange(level, 0.9 * level + 0.3 * rain + 0.1 * random.normal());
    return fmt::format("{},{},{}", hour_text(n), rain, now);
  });
  CHECK(compare_csv(csv, {"--horizon", "1"}).best < 0.11);
  CHECK(compare_csv(csv).best < 0.11);
  for (const auto& options : {std::vector<std::string>{"--lags", "0"}, {"--inputs", "rain"}}) {
    const Compared without = compare_csv(csv, options);
    CHECK(without.suite.find("[n") == std::string::npos);
    CHECK(without.rmse.at("rls") > 0.5);
  }
}

TEST_CASE("--lags auto finds the lags of the inputs that were asked for") {
  std::vector<double> x;
  const Compared compared = compare_csv(
      make_csv("x,y", 600,
               [&](std::size_t n, Random& random) {
                 x.push_back(random.normal());
                 return fmt::format("{},{}", x[n],
                                    x[n] + (n < 10 ? 0 : x[n - 10]) + 0.02 * random.normal());
               }),
      {"--inputs", "x", "--lags", "auto"});
  CHECK_CONTAINS(compared.words(), "Predicts y from x, x[n-10].");
  CHECK(compared.best < 0.022);
}

TEST_CASE("a lag is found where the series depends on it without any correlation") {
  std::vector<double> y;
  const Compared compared = compare_csv(make_csv("y", 600, [&](std::size_t n, Random& random) {
    y.push_back(n < 5 ? random.uniform() : 3.99 * y[n - 5] * (1 - y[n - 5]));
    return fmt::to_string(y[n]);
  }));
  CHECK(compared.best < 0.005);
}

TEST_CASE("a weekly season gets its baseline, and a winner below that") {
  std::vector<double> y;
  const Compared compared = compare_csv(
      make_csv("timestamp,y", 2520,
               [&](std::size_t n, Random& random) {
                 const double day =
                     1 - std::cos(2 * std::numbers::pi * static_cast<double>(n) / 24);
                 y.push_back(10 + (n / 24 % 7 < 5 ? 40 : 12) * day + 2 * random.normal());
                 return fmt::format("{},{}", hour_text(n), y.back());
               }),
      {"--save-predictions"});
  double squares = 0;
  double scored = 0;
  for (const CsvRow& line : compared.predictions) {
    if (line.at("label") != "Seasonal (168)" || line.at("scored") != "1") continue;
    const std::size_t row = std::stoul(line.at("row"));
    squares += std::pow(y.at(row) - y.at(row - 168), 2);
    ++scored;
  }
  CHECK(compared.by_label.at("Seasonal (168)") == about(std::sqrt(squares / scored)));
  CHECK(compared.best < 2.5);
  CHECK_CONTAINS(compared.words(), "ahead of the naive baseline, Seasonal (168)");
}

TEST_CASE("a meter that only rises is learned on differences, and set against its drift") {
  double step = 0.3;
  double reading = 100;
  const Compared compared = compare_csv(make_csv("date,y", 600, [&](std::size_t n, Random& random) {
    step = 3.9 * step * (1 - step);
    return fmt::format("{},{}", day_text(n), (reading += 10 * step) + 0.02 * random.normal());
  }));
  CHECK(compared.best < 0.15);
  CHECK(compared.by_label.at("Drift") < 0.5 * compared.by_label.at("Persistence"));
  CHECK_CONTAINS(compared.words(), "ahead of the naive baseline, Drift");
}

TEST_CASE("neither the order of a file nor how it writes its gaps changes a result") {
  Random random(1);
  std::string oldest_first;
  std::string newest_first;
  std::string with_blanks;
  double y = 0;
  for (std::size_t n = 0; n < 500; ++n) {
    y = 0.9 * y + random.normal();
    const bool is_lost = n % 100 > 40 && n % 100 < 50;
    const std::string row = fmt::format("{},{}\n", hour_text(n), is_lost ? "" : fmt::to_string(y));
    with_blanks += row;
    if (is_lost) continue;
    oldest_first += row;
    newest_first.insert(0, row);
  }
  const Compared plain = compare_csv("date,y\n" + oldest_first);
  CHECK(plain.best < 1.1);
  CHECK_CONTAINS(plain.words(), "have 5 gaps, the longest from 2024-01-02 16:00:00 to");
  CHECK(compare_csv("date,y\n" + with_blanks).by_label == plain.by_label);
  const Compared reversed = compare_csv("date,y\n" + newest_first);
  CHECK(reversed.by_label == plain.by_label);
  CHECK_CONTAINS(reversed.words(), "Note: The file has the newest row first");
}

TEST_CASE("repeated dates are named, and by shop nothing beats persistence") {
  std::array levels{20.0, 200.0, 900.0};
  const std::string csv = make_csv("shop,date,y", 600, [&](std::size_t n, Random& random) {
    return fmt::format("{},{},{}", "ABC"[n % 3], day_text(n / 3),
                       levels.at(n % 3) += random.normal());
  });
  const Compared found = compare_csv(csv);
  CHECK_CONTAINS(found.words(), "repeat, as at 2024-01-01");
  CHECK_CONTAINS(found.words(), "Nothing beats the naive baseline, Persistence");
  CHECK(found.by_label.at("Persistence") == about(1, 0.1));
  CHECK(compare_csv(csv, {"--group", "shop"}).by_label == found.by_label);
  CHECK_CONTAINS(compare_csv(csv, {"--exclude", "shop"}).run.err,
                 "repeat the time of an earlier one");
}

TEST_CASE("a likely code is named, and --missing takes it or any stray text for a blank") {
  CHECK_CONTAINS(compare_csv(sensors_csv("-999")).words(),
                 "The value -999 looks like a code for a missing one, in y (15 rows)");
  const Compared blank = compare_csv(sensors_csv(""));
  CHECK(blank.best < 1.1);
  CHECK(compare_csv(sensors_csv("-999"), {"--missing", "-999"}).by_label == blank.by_label);
  CHECK_CONTAINS(compare_csv(sensors_csv("#DIV/0!")).run.err, "name it with --missing");
  CHECK(compare_csv(sensors_csv("#DIV/0!"), {"--missing", "#DIV/0!"}).by_label == blank.by_label);
}

TEST_CASE("the headline names the inputs of which the target is the sum or the product") {
  for (const bool is_sum : {true, false}) {
    const std::string csv =
        make_csv(R"(temp,"walk, up",members,y)", 200, [&](std::size_t /*n*/, Random& random) {
          const std::size_t a = 1 + random.index(50);
          const std::size_t b = 1 + random.index(200);
          return fmt::format("{},{},{},{}", random.normal(), a, b, is_sum ? a + b : a * b);
        });
    const std::string words = compare_csv(csv).words();
    CHECK_CONTAINS(words, "y is almost exactly a function of walk, up and members");
    CHECK_CONTAINS(words, "--exclude 'walk, up,members'");
    CHECK(compare_csv(csv, {"--exclude", "walk, up,temp"}).words().find("almost exactly") ==
          std::string::npos);
  }
}

TEST_CASE("labels and booleans are inputs") {
  const Compared compared =
      compare_csv(make_csv("kind,cooled,size,y", 600, [](std::size_t /*n*/, Random& random) {
        const std::size_t kind = random.index(3);
        const bool is_cooled = random.index(2) == 1;
        const double size = random.normal();
        return fmt::format("{},{},{},{}", std::array{"dry", "reefer", "tank"}.at(kind),
                           is_cooled ? "True" : "False", size,
                           std::array{5, 40, 20}.at(kind) + (is_cooled ? 7 : 0) + 2 * size +
                               0.5 * random.normal());
      }));
  CHECK(compared.best < 0.55);
  CHECK_CONTAINS(compared.suite, R"("cooled = True")");
}

TEST_CASE("a sparse column, a counter or a bad cell that is not needed costs no rows") {
  const auto csv = [](std::size_t spoilt) {
    return make_csv("no,x,rate,junk,patchy,y", 300, [&](std::size_t n, Random& random) {
      std::vector<std::string> cells{fmt::to_string(n + 1), fmt::to_string(random.normal()),
                                     n == 0 ? "50" : "", fmt::to_string(random.normal()),
                                     n % 9 == 0 ? "" : fmt::to_string(random.normal())};
      cells.push_back(fmt::to_string(std::sin(std::stod(cells[1])) + 0.05 * random.normal()));
      if (n == 200) cells[0] = cells[spoilt] = "oops";
      return fmt::to_string(fmt::join(cells, ","));
    });
  };
  const Compared compared = compare_csv(csv(3));
  for (const char* part :
       {"mostly empty are not used: rate.", "count or label the rows are not used: no.",
        "junk shows no effect", "repay are not used: patchy.", "each of 300 samples"})
    CHECK_CONTAINS(compared.words(), part);
  CHECK(compared.best < 0.065);
  CHECK_CONTAINS(compare_csv(csv(1)).run.err, R"(data.csv:202: column "x" has "oops")");
}

TEST_CASE("after a silent start, the unscored rows go on until they show the system at work") {
  double before = 0;
  const Compared compared =
      compare_csv(make_csv("far,y", 2500,
                           [&](std::size_t n, Random& random) {
                             const double far = (n < 550 ? 1e-4 : 0.1) * random.normal();
                             return fmt::format("{},{}", far,
                                                0.6 * far - 0.3 * std::exchange(before, far) +
                                                    0.001 * random.normal());
                           }),
                  {"--inputs", "far", "--lags", "4"});
  CHECK(compared.best < 0.0011);
  CHECK(compared.rmse.at("krls-t") < 0.002);
}

TEST_CASE("predictions.csv joins to the file by its row and its time") {
  const auto value = [](std::size_t row) { return std::sin(static_cast<double>(row * row)); };
  const Compared compared =
      compare_csv(make_csv("date,y", 100,
                           [&](std::size_t n, Random& /*random*/) {
                             return fmt::format("{},{}", day_text(99 - n),
                                                n == 50 ? "" : fmt::to_string(value(n)));
                           }),
                  {"--lags", "3", "--save-predictions"});
  REQUIRE(compared.predictions.size() == (100 - 3 - 4) * compared.by_label.size());
  for (const CsvRow& line : compared.predictions) {
    const std::size_t row = std::stoul(line.at("row"));
    REQUIRE(std::stod(line.at("target")) == value(row));
    REQUIRE(line.at("time") == day_text(99 - row));
  }
}

TEST_CASE("a likely code in the target is named in the finding itself") {
  const Compared compared =
      compare_csv(make_csv("x,y", 300, [](std::size_t n, kafbench::base::Random& random) {
        const double x = random.normal();
        return fmt::format("{},{}", x, n % 20 == 7 ? -999 : x + 0.1 * random.normal());
      }));
  CHECK_CONTAINS(compared.words(), "these scores mean nothing until you give --missing=-999.");
}
