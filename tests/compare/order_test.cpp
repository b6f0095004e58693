// Files whose order, clock or scale would mislead.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <results/significance.hpp>

#include "series.hpp"
#include "support/checks.hpp"
#include "support/deployed.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;
using kafbench::base::Random;

namespace {

// Five recordings of a slow plant with noise of 0.02, each from a start of its own.
std::string recordings(bool with_run, bool with_time) {
  double y = 0;
  const std::string header =
      fmt::format("{}{}u,y", with_run ? "run," : "", with_time ? "time," : "");
  return make_csv(header, 600, [&](std::size_t n, Random& random) {
    const double u = random.normal();
    y = n % 120 == 0 ? 3 * random.normal() : 0.9 * y + 0.2 * u + 0.02 * random.normal();
    return fmt::format("{}{}{:.4f},{:.4f}", with_run ? fmt::format("{},", n / 120) : "",
                       with_time ? fmt::format("{:.1f},", 0.1 * static_cast<double>(n % 120)) : "",
                       u, y);
  });
}

// High in office hours. The clocks go back an hour at row 1,000.
std::string office_load(bool with_offsets) {
  return make_csv("time,y", 1400, [&](std::size_t n, Random& random) {
    const std::size_t local = n < 1000 ? n : n - 1;
    const bool is_open = local % 24 >= 8 && local % 24 < 18 && local / 24 % 7 < 5;
    return fmt::format("{}{},{:.1f}", hour_text(local),
                       with_offsets ? (n < 1000 ? "+11:00" : "+10:00") : "",
                       (is_open ? 80 : 20) + 1.5 * random.normal());
  });
}

// Eight hours on each weekday, with a lunch break if asked.
std::string trading(bool has_break, const std::string& zone = "") {
  return make_csv("time,y", 800, [&](std::size_t n, Random& random) {
    const std::size_t day = n / 8 / 5 * 7 + n / 8 % 5;
    const std::size_t hour = 9 + n % 8 + (has_break && n % 8 > 2 ? 1 : 0);
    return fmt::format(
        "{}{},{:.0f}", hour_text(24 * day + hour), zone,
        400 + 40 * std::pow(static_cast<double>(n % 8) - 3.5, 2) + 25 * random.normal());
  });
}

// Weekly sales with noise of 3%, in shops of these sizes. The last opens on this day.
std::string shops(const std::vector<double>& sizes, std::size_t last_opens = 0) {
  Lines rows;
  Random random(1);
  for (std::size_t day = 0; day < 250; ++day) {
    for (std::size_t shop = 0; shop < sizes.size(); ++shop) {
      const double y = sizes[shop] * (day % 7 > 4 ? 1.5 : 0.9) * (1 + 0.03 * random.normal());
      if (shop + 1 < sizes.size() || day >= last_opens)
        rows.push_back(fmt::format("shop{},{},{}", shop, day_text(day), y));
    }
  }
  return csv_from("shop,date,y", rows);
}

// The figure that the terminal gives for the best algorithm on one series.
double figure_for(const Compared& compared, const std::string& series) {
  const std::string words = compared.words();
  const std::size_t at = words.find(series + ' ', words.find("on each series."));
  REQUIRE(at != std::string::npos);
  return std::stod(words.substr(at + series.size()));
}

}  // namespace

TEST_CASE("a table that is sorted by its target has a headline that says so, and can be shuffled") {
  for (const double sign : {1, -1}) {
    std::multimap<double, std::string> by_price;
    Random random(1);
    while (by_price.size() < 400) {
      const double area = 80 + 20 * random.normal();
      const double price = 3 * area + 15 * random.normal();
      by_price.emplace(sign * price, fmt::format("{:.1f},{:.1f}", area, price));
    }
    Lines rows;
    for (const auto& row : by_price) rows.push_back(row.second);
    const std::string csv = csv_from("area,y", rows);
    CHECK_CONTAINS(compare_csv(csv).words(), "But the file is sorted by its target");
    const Compared shuffled = compare_csv(csv, {"--shuffle"});
    CHECK(shuffled.best == about(15, 0.15));
    CHECK(shuffled.words().find("is sorted") == std::string::npos);
  }
}

TEST_CASE("no lag spans two recordings, however the file parts them") {
  for (const auto& [with_run, with_time] : {std::pair{false, true}, {true, true}, {true, false}})
    CHECK(compare_csv(recordings(with_run, with_time)).best < 0.026);
  CHECK(compare_csv(recordings(false, false)).best > 0.1);
}

TEST_CASE("a stream starts a new recording where its time falls back") {
  const Lines file = lines_of(recordings(false, true));
  const Deployed model(csv_from(file[0], {file.begin() + 1, file.begin() + 481}),
                       Lines{"--target=y"});
  const Lines last(file.begin() + 481, file.end());
  const std::vector<double> answers = model.answers(last);
  CHECK(std::isnan(answers.at(0)));
  CHECK(std::abs(answers.at(50) - std::stod(last[50].substr(last[50].rfind(',') + 1))) < 0.1);
  CHECK_CONTAINS(model.stream(last).err, "starts a new recording");
}

TEST_CASE("an hour of the day that comes round is no new recording") {
  const Compared compared = compare_csv(make_csv("time,y", 300, [](std::size_t n, Random& random) {
    return fmt::format("{},{}", n % 48, random.normal());
  }));
  CHECK(compared.suite.find("restarts") == std::string::npos);
}

TEST_CASE(
    "times with offsets keep every row, and have the calendar and the seasons of their own clock") {
  const Compared zoned = compare_csv(office_load(true));
  CHECK(zoned.best < 1.1 * compare_csv(office_load(false)).best);
  CHECK(zoned.words().find("repeat the time") == std::string::npos);
  CHECK_CONTAINS(zoned.words(), "The clocks change at row 1000");
}

TEST_CASE("a stream keeps to the local clock through a change that its file never had") {
  const Lines file = lines_of(office_load(true));
  const std::string suite =
      "dataset = { file = 'data.csv', time = 'time', target = 'y', local_lags = true, "
      "inputs = ['y[n-168]', 'weekend()', 'sin(day)'] }\nprotocol.skip = 200\nalgorithm.plugin = "
      "'rls'";
  const Lines later(file.begin() + 901, file.end());
  const std::vector<double> answers =
      Deployed(csv_from(file[0], {file.begin() + 1, file.begin() + 901}), suite).answers(later);
  const Ran whole = run_suite(suite, office_load(true));
  CHECK(whole.rmse("rls") < 2.5);
  CHECK(largest_difference(answers, std::span(whole.predictions("rls")).last(later.size())) == 0);
}

TEST_CASE("a closure that recurs is no gap") {
  for (const std::string& csv : {trading(false), trading(true), trading(false, "+09:00")}) {
    const Compared compared = compare_csv(csv);
    CHECK(compared.by_label.at("Seasonal (8)") == about(25 * std::sqrt(2), 0.1));
    CHECK_CONTAINS(compared.words(), "a day has 8 rows");
    CHECK(compared.words().find("No lag spans") == std::string::npos);
  }
}

TEST_CASE("a small series is predicted as well as a large one, and each has its figure") {
  const Compared compared = compare_csv(shops({10, 1500, 20000}));
  CHECK(figure_for(compared, "shop0") < 0.45);
  CHECK(figure_for(compared, "shop2") < 900);
  CHECK(compare_csv(shops({10, 12, 15})).suite.find("per_series") == std::string::npos);
}

TEST_CASE("a series that opens after the unscored rows finds its own unit, and spoils no other") {
  const Compared compared = compare_csv(shops({10, 1500, 20000}, 150));
  CHECK(figure_for(compared, "shop0") < 0.5);
  CHECK(figure_for(compared, "shop2") < 4000);
}

TEST_CASE("rows that share a shock are not separate evidence for a lag") {
  std::array<double, 4> shared{};
  const Compared compared =
      compare_csv(make_csv("time,site,a,b,c,y", 1200, [&](std::size_t n, Random& random) {
        for (double& value : shared) value = n % 4 == 0 ? random.normal() : value;
        return fmt::format("{},s{},{:.3f},{:.3f},{:.3f},{:.3f}", hour_text(n / 4), n % 4, shared[0],
                           shared[1], shared[2], shared[3] + 0.02 * random.normal());
      }));
  std::size_t lags = 0;
  for (auto at = compared.suite.find("[n-"); at != std::string::npos;
       at = compared.suite.find("[n-", at + 1))
    ++lags;
  CHECK(lags <= 2);
}

TEST_CASE(
    "an entry that is far behind nearly everywhere is worse, though its errors come in bursts") {
  const Ran ran = run_suite(
      "dataset = { file = 'data.csv', target = 'y' }\nprotocol.skip = 200\n"
      "algorithm = [{ plugin = 'rls' }, { plugin = 'mean' }]",
      make_csv("x,y", 1000, [](std::size_t n, Random& random) {
        const double x =
            2 + random.normal() + 400 * std::exp(-std::pow((static_cast<double>(n) - 900) / 8, 2));
        return fmt::format("{},{}", x, 3 * x + 0.1 * random.normal());
      }));
  CHECK(kafbench::results::place(ran.results.datasets[0]).rows.back().verdict ==
        kafbench::results::Verdict::worse);
}

TEST_CASE("a target that wraps around has a warning, and one that only has that range has none") {
  const auto warns = [](double period, double least, bool wraps) {
    double angle = 0;
    const std::string csv = make_csv("y", 600, [&](std::size_t /*n*/, Random& random) {
      angle += period / 15 * random.normal();
      const double turn = angle / period - std::floor(angle / period);
      return fmt::to_string(least + period * (wraps ? turn : 2 * std::abs(turn - 0.5)));
    });
    return !load_suite("dataset = { file = 'data.csv', embedding = 1 }\nalgorithm.plugin = 'mean'",
                       csv)
                .datasets[0]
                .warnings.empty();
  };
  CHECK(warns(360, 0, true));
  CHECK(warns(360, -180, true));
  CHECK(warns(6.28318, -3.14159, true));
  CHECK_FALSE(warns(360, 0, false));
}

TEST_CASE("of very many columns that show no effect, only some are kept") {
  std::string header = "y";
  for (int i = 0; i < 500; ++i) header += fmt::format(",x{}", i);
  const Compared compared =
      compare_csv(make_csv(header, 150, [](std::size_t /*n*/, Random& random) {
        std::vector<double> cells(501);
        for (double& cell : cells) cell = random.normal();
        cells[0] = cells.back() + 0.1 * cells[0];
        return fmt::format("{:.3f}", fmt::join(cells, ","));
      }));
  CHECK_CONTAINS(compared.words(), "only the first 300 are kept");
  CHECK_CONTAINS(compared.suite, "\"x499\"");
  CHECK(compared.best < 0.3);
}
