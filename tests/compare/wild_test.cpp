// One bad reading, in a file or in a stream.
#include <fmt/format.h>

#include <algorithm>
#include <base/checksum.hpp>
#include <cmath>
#include <datasets/files.hpp>

#include "series.hpp"
#include "support/checks.hpp"
#include "support/deployed.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;
using kafbench::base::Random;

namespace {

using Change = std::function<double(std::size_t n, double y)>;

// A daily wave of 700 about 1,700, with noise of 30.
std::string requests(const Change& change, std::size_t rows = 700) {
  return make_csv("time,y", rows, [&](std::size_t n, Random& random) {
    const double y = 1700 + 700 * std::sin(0.2618 * static_cast<double>(n)) + 30 * random.normal();
    return fmt::format("{},{:.0f}", hour_text(n), change(n, y));
  });
}

Change spike_at(std::size_t row, double value) {
  return [=](std::size_t n, double y) { return n == row ? value : y; };
}

// y = 1.5 u, with noise of 0.01. `change` may alter the pair that is written.
Lines plant_rows(std::size_t rows,
                 const std::function<void(std::size_t, double&, double&)>& change) {
  Lines lines = lines_of(make_csv("u,y", rows, [&](std::size_t n, Random& random) {
    double u = random.normal();
    double y = 1.5 * u + 0.01 * random.normal();
    change(n, u, y);
    return fmt::format("{},{}", u, y);
  }));
  lines.erase(lines.begin());
  return lines;
}

void unchanged(std::size_t /*n*/, double& /*u*/, double& /*y*/) {}

// Of the answers from `first` on.
double rmse_on(const Lines& rows, const std::vector<double>& answers, std::size_t first) {
  REQUIRE(answers.size() == rows.size());
  double squares = 0;
  for (std::size_t n = first; n < rows.size(); ++n)
    squares += std::pow(std::stod(rows[n].substr(rows[n].find(',') + 1)) - answers[n], 2);
  return std::sqrt(squares / static_cast<double>(rows.size() - first));
}

std::vector<double> numbers_in(const std::string& text) {
  std::vector<double> numbers;
  for (const std::string& line : lines_of(text)) numbers.push_back(std::stod(line));
  return numbers;
}

std::string rls_suite(const std::string& keys) {
  return fmt::format(
      "dataset = {{ file = 'data.csv', target = 'y'{} }}\nprotocol.skip = 100\n"
      "algorithm = {{ plugin = 'rls', params.forgetting = 0.9 }}",
      keys);
}

}  // namespace

TEST_CASE("a wild value among the unscored rows spoils no choice, and is named") {
  for (const auto& [row, value] : {std::pair{140, 350000.0}, {0, 3.4e38}, {200, -9000.0}}) {
    const Compared compared = compare_csv(requests(spike_at(row, value)));
    CHECK(compared.best < 40);
    CHECK_CONTAINS(compared.words(), fmt::format("in row {} ({})", row, hour_text(row)));
  }
}

TEST_CASE("a scored wild value is scored and not learned, and the headline does without it") {
  const Compared compared = compare_csv(requests(spike_at(400, 350000)), {"--save-predictions"});
  CHECK(compared.best > 10000);
  std::map<std::string, std::pair<double, double>> others;  // squares, and their count
  for (const CsvRow& line : compared.predictions) {
    if (line.at("scored") != "1" || line.at("row") == "400") continue;
    auto& [squares, count] = others[line.at("label")];
    squares += std::pow(std::stod(line.at("target")) - std::stod(line.at("prediction")), 2);
    ++count;
  }
  const auto best =
      std::ranges::min_element(others, {}, [](auto& one) { return one.second.first; });
  const double rmse = std::sqrt(best->second.first / best->second.second);
  CHECK(rmse < 45);
  CHECK_CONTAINS(compared.words(), "decides the ranking: row 400 (" + hour_text(400));
  CHECK_CONTAINS(compared.words(), "Without it, " + best->first);
  CHECK_CONTAINS(compared.words(), fmt::format("has the lowest RMSE, {:.4g}", rmse));
}

TEST_CASE("the model that is saved is the best without the row that decides the ranking") {
  const Deployed model(
      csv_from("u,y", plant_rows(300,
                                 [](std::size_t n, double& u, double& y) {
                                   u = n == 200 ? -2 : u;
                                   y = n == 200 ? 1e5 : y;
                                 })),
      "dataset = { file = 'data.csv', target = 'y', outliers = 'skip' }\nprotocol.skip = 100\n"
      "algorithm = [{ plugin = 'mean' }, { plugin = 'rls' }]");
  CHECK_CONTAINS(model.said, "mean has the lowest RMSE");
  CHECK(model.answers({"2,"}).at(0) == about(3, 0.01));
}

TEST_CASE("a file without a wild value has none named") {
  const std::string words = compare_csv(requests(spike_at(700, 0))).words();
  CHECK(words.find("far from all") == std::string::npos);
  CHECK(words.find("decides the ranking") == std::string::npos);
}

TEST_CASE("a suite gives its algorithms every outlier, unless it says to skip them") {
  const std::string csv = csv_from(
      "u,y", plant_rows(300, [](std::size_t n, double&, double& y) { y = n == 98 ? 500 : y; }));
  CHECK(run_suite(rls_suite(""), csv).rmse("rls") > 1);
  CHECK(run_suite(rls_suite(", outliers = 'skip'"), csv).rmse("rls") < 0.015);
  CHECK_CONTAINS(error_of([&] { load_suite(rls_suite(", outliers = 'drop'"), csv); }), "skip");
}

TEST_CASE("spikes that come often, and bursts that last, are kept") {
  const auto notes_on = [](const auto& change) {
    return run_suite(rls_suite(", outliers = 'skip'"), csv_from("u,y", plant_rows(600, change)))
        .notes();
  };
  const auto every_month = [](std::size_t n, double&, double& y) { y += n % 30 == 5 ? 100 : 0; };
  const auto bursts = [](std::size_t n, double&, double& y) { y += n % 200 / 4 == 10 ? 100 : 0; };
  CHECK(notes_on(every_month).find("far from all") == std::string::npos);
  CHECK(notes_on(bursts).find("far from all") == std::string::npos);
  CHECK_CONTAINS(notes_on([](std::size_t n, double& u, double&) { u = n % 250 == 30 ? 99 : u; }),
                 "3 values lie far from all before them");
}

TEST_CASE("a rare leap that an input explains is learned, and a row of one code is not") {
  const auto rmse_with = [](const auto& cells) {
    const std::string csv = make_csv("x,promo,y", 900, [&](std::size_t n, Random& random) {
      const double x = random.normal();
      return cells(n % 400 == 50, x, x + 0.1 * random.normal(), n);
    });
    return run_suite(
               "dataset = { file = 'data.csv', target = 'y', outliers = 'skip' }\nprotocol.skip = "
               "200\n"
               "algorithm = { plugin = 'rls', params = { forgetting = 1, regularization = 1e-6 } }",
               csv)
        .rmse("rls");
  };
  CHECK(rmse_with([](bool is_on, double x, double y, std::size_t) {
          return fmt::format("{},{:d},{}", x, is_on, y + (is_on ? 80 : 0));
        }) < 0.12);
  CHECK(rmse_with([](bool is_on, double x, double y, std::size_t n) {
          const double spend = is_on ? 50 : std::sin(static_cast<double>(n));
          return fmt::format("{},{},{}", x, spend, y + 2 * spend);
        }) < 0.12);
  CHECK(rmse_with([](bool, double x, double y, std::size_t n) {
          return n == 50 ? "-999,0,-999" : fmt::format("{},{},{}", x, n % 2, 3 * x + y);
        }) < 0.12);
}

TEST_CASE("a saved model passes over a glitch and names it, and still learns a lasting change") {
  const std::string csv = csv_from("u,y", plant_rows(400, unchanged));
  for (const Deployed& model : {Deployed(csv, Lines{"--target=y"}), Deployed(csv, rls_suite(""))}) {
    const Lines glitch = plant_rows(60, [](std::size_t n, double& u, double& y) {
      y = n == 5 ? 3.4e38 : y;
      u = n == 9 ? -2e15 : u;
    });
    CHECK(rmse_on(glitch, model.answers(glitch), 13) < 0.03);
    CHECK_CONTAINS(model.stream(glitch).err, "in row 6, y is 3.4e+38");
    CHECK_CONTAINS(model.stream(glitch).err, "in row 10, u is -2e+15");
  }
  const Deployed model(csv, rls_suite(", outliers = 'skip'"));
  for (const double gain : {100.0, 1e8}) {
    const Lines changed =
        plant_rows(200, [&](std::size_t, double&, double& y) { y = gain * (y + 9); });
    CHECK(rmse_on(changed, model.answers(changed), 150) < 0.02 * gain);
  }
}

TEST_CASE("a model without a pipeline passes over an absurd value, even one row to a call") {
  const Scratch scratch;
  const Lines command{"stream", "nlms", "--scale=1", "--save", scratch / "m"};
  REQUIRE(run_kafbench(command, csv_from("u,y", plant_rows(300, unchanged))).status == 0);
  const Lines again{"stream", "--load", scratch / "m", "--save", scratch / "m"};
  CHECK_CONTAINS(run_kafbench(again, "1,3.4e38\n").err, "a target is 3.4e+38");
  CHECK(run_kafbench(again, "1e20,1\n").out == "nan\n");
  CHECK(numbers_in(run_kafbench(again, "1\n").out).at(0) == about(1.5, 0.05));
}

TEST_CASE("a model from the last release is guarded too") {
  const Scratch scratch;
  const Lines rows =
      plant_rows(30, [](std::size_t n, double&, double& y) { y = n == 0 ? 1e30 : y; });
  REQUIRE(run_kafbench({"stream", "nlms", "--scale=1", "--save", scratch / "m"},
                       csv_from("u,y", plant_rows(300, unchanged)))
              .status == 0);
  // That release wrote the same, but for the sizes at the end.
  std::string body = kafbench::datasets::read_bytes(scratch / "m");
  body.erase(body.rfind("\ninput_size "));
  scratch.write("m", fmt::format("{}\nsha256 {}\n", body, kafbench::base::sha256(body)));
  const Finished run = run_kafbench({"stream", "--load", scratch / "m"}, csv_from("u,y", rows));
  CHECK(rmse_on(rows, numbers_in(run.out), 1) < 0.05);
}
