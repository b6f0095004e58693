// Several series, gaps and rows out of order, as users meet them.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numbers>
#include <numeric>

#include "compare/series.hpp"
#include "support/checks.hpp"
#include "support/deployed.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

// Three sites under one weather, whose targets share a shock of deviation 1 that nothing predicts.
// Whoever has learned one site's target of an hour can look up the others' by their inputs.
// `time_of` gives a site's time at a step, or nothing to leave the row out.
Lines sites(std::size_t steps, const std::function<std::string(char, std::size_t)>& time_of,
            std::size_t reshuffled_from = SIZE_MAX) {
  base::Random weather(1);
  Lines rows;
  for (std::size_t n = 0; n < steps; ++n) {
    const std::array shared{weather.normal(), weather.normal(), weather.normal()};
    const double shock = weather.normal() * (n < reshuffled_from ? 1 : -1);
    for (const char site : {'A', 'B', 'C'}) {
      const double y = shock + 0.02 * weather.normal();
      if (const std::string time = time_of(site, n); !time.empty())
        rows.push_back(fmt::format("{},{},{:.3f},{:.3f}", time, site, fmt::join(shared, ","), y));
    }
  }
  return rows;
}
constexpr const char* header = "time,site,temp,wind,rain,y";

std::string hourly(char /*site*/, std::size_t n) { return hour_text(n); }

const std::string memoriser = R"(
    dataset = { file = 'data.csv', time = 'time', group = 'site', inputs = ['temp', 'wind', 'rain'], target = 'y' }
    protocol.skip = 90
    algorithm = { plugin = 'online-gp', params = { budget = 500, kernel = 'laplace' } })";

}  // namespace

TEST_CASE("a site with fewer early rows does not let the others' future be learned") {
  const Lines rows = sites(300, [](char site, std::size_t n) {
    return site == 'C' && n < 70 && n % 2 == 1 ? "" : hour_text(n);
  });
  const Compared compared = compare_csv(csv_from(header, rows));
  CHECK(compared.best > 0.9);
  CHECK(compared.best < 1.1);
  CHECK(run_suite(memoriser, csv_from(header, rows)).rmse("online-gp") > 0.9);
}

TEST_CASE("where one logger is slow, files that differ from some time on agree before it") {
  const auto time_of = [](char site, std::size_t n) {
    return datasets::format_time(1704067200 + (site == 'B' ? 63 : 60) * static_cast<double>(n),
                                 true);
  };
  const auto predictions = [&](std::size_t differs_from) {
    return compare_csv(csv_from(header, sites(300, time_of, differs_from)),
                       {"--group", "site", "--save-predictions"})
        .predictions;
  };
  const std::vector<CsvRow> a = predictions(SIZE_MAX);
  const std::vector<CsvRow> b = predictions(240);
  REQUIRE(a.size() == b.size());
  std::map<bool, int> differences;
  int early = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const bool is_early = a[i].at("time") <= time_of('A', 240);
    early += is_early ? 1 : 0;
    differences[is_early] += a[i].at("prediction") != b[i].at("prediction") ? 1 : 0;
  }
  CHECK(early > 3000);
  CHECK(differences[true] == 0);
  CHECK(differences[false] > 300);
}

TEST_CASE(
    "a stream takes the sites of one time in any order, and says why it cannot take them stacked") {
  const Lines rows = sites(150, hourly);
  const std::vector<double> run =
      run_suite(memoriser, csv_from(header, rows)).predictions("online-gp");
  const Deployed deployed(csv_from(header, {rows.begin(), rows.begin() + 330}), memoriser);
  Lines fresh(rows.begin() + 330, rows.end());
  std::vector<double> expected(run.begin() + 330, run.end());
  CHECK(deployed.answers(fresh) == expected);
  for (std::size_t i = 0; i < fresh.size(); i += 3) {
    std::swap(fresh[i], fresh[i + 2]);
    std::swap(expected[i], expected[i + 2]);
  }
  CHECK(deployed.answers(fresh) == expected);

  std::ranges::stable_sort(fresh, {}, [](const std::string& row) { return row[20]; });
  const std::vector<double> stacked = deployed.answers(fresh);
  REQUIRE(stacked.size() == 120);
  CHECK(std::all_of(stacked.begin() + 40, stacked.begin() + 79,
                    [](double y) { return std::isnan(y); }));
  CHECK_CONTAINS(deployed.stream(fresh).err, "order of time");
}

TEST_CASE("a seasonal baseline keeps its phase through a gap, forecasts and a mistyped year") {
  Lines rows;
  base::Random random(1);
  for (std::size_t n = 0; n < 200; ++n) {
    if (n < 160 || n > 163)
      rows.push_back(fmt::format("{},{:.3f}", hour_text(n),
                                 10.0 * static_cast<double>(n % 3) + random.normal()));
  }
  const std::string suite = R"(
      dataset = { file = 'data.csv', time = 'time', target = 'y', horizon = 2, embedding = 3, pad = 'zeros' }
      protocol.skip = 50
      algorithm = { plugin = 'persistence', params.period = 3 })";
  const Kept run = run_suite(suite, csv_from("time,y", rows)).trials.at("persistence")[0];
  const Deployed deployed(csv_from("time,y", {rows.begin(), rows.begin() + 150}), suite);
  for (const Lines& detour : {Lines{},
                              {hour_text(150) + ",", hour_text(151) + ",", hour_text(152) + ","},
                              {"2042" + rows[150].substr(4)}}) {
    Lines sent = detour;
    sent.insert(sent.end(), rows.begin() + 150, rows.end());
    const std::vector<double> answers = deployed.answers(sent);
    int compared = 0;
    for (std::size_t n = 0; n < run.rows.size(); ++n) {
      if (run.rows[n] < 150) continue;
      CHECK(answers.at(run.rows[n] - 150 + detour.size()) == run.predictions[n]);
      ++compared;
    }
    CHECK(compared > 40);
    CHECK(std::abs(answers.back() - 10) < 4);
  }
}

TEST_CASE("records without a time stay in the file's order, so a holdout scores the last") {
  const Ran ran =
      run_suite(R"(
      dataset = { file = 'data.csv', group = 'record', target = 'y', inputs = ['u'] }
      protocol = { kind = 'holdout', train = 20 }
      algorithm.plugin = 'rls')",
                make_csv("record,u,y", 40, [](std::size_t n, base::Random& random) {
                  return fmt::format("{},{},{}", n < 20 ? "val" : "est", random.normal(), n);
                }));
  const Kept& trial = ran.trials.at("rls")[0];
  std::vector<std::size_t> last(20);
  std::iota(last.begin(), last.end(), 20);
  CHECK(std::vector(trial.rows.begin() + trial.first_scored, trial.rows.end()) == last);
}

TEST_CASE("the order of a file's rows changes no score, if their times say what it is") {
  base::Random random(3);
  Lines rows;
  for (std::size_t n = 0; n < 300; ++n) {
    const double x = random.normal();
    const std::size_t colour = random.index(3);
    rows.push_back(fmt::format("{},{:.4f},{},{:.4f}", hour_text(n), x,
                               std::array{"red", "green", "blue"}.at(colour),
                               std::sin(x) + static_cast<double>(colour) + 0.1 * random.normal()));
  }
  const Compared sorted = compare_csv(csv_from("time,x,c,y", rows));
  for (std::size_t i = rows.size(); i > 1; --i) std::swap(rows[i - 1], rows[random.index(i)]);
  CHECK(sorted.by_label.size() > 5);
  CHECK(compare_csv(csv_from("time,x,c,y", rows)).by_label == sorted.by_label);
}

TEST_CASE("a stream says so when a series comes at a rate that its file did not have") {
  const Lines rows = sites(150, [](char site, std::size_t n) {
    return site == 'C' && n >= 110 && n % 2 == 1 ? "" : hour_text(n);
  });
  const Deployed deployed(csv_from(header, {rows.begin(), rows.begin() + 330}), memoriser);
  CHECK_CONTAINS(deployed.stream({rows.begin() + 330, rows.end()}).err, "every 2 steps of 1 hour");
  CHECK(deployed.stream({rows.begin() + 330, rows.begin() + 345}).err == "");
}
