#include <fmt/format.h>

#include <reports/league_findings.hpp>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

constexpr double blows_up = -1;
constexpr double fails = -2;

// A row of RMSEs for each problem, of the algorithms A, B, C…, whose steps take 1000, 100, 10… ns.
results::Results field_of(const std::vector<std::pair<std::string, results::Curve>>& problems) {
  results::Results all{.executions = {{.plugins = {{"p", {}}}}}};
  for (const auto& [category, rmses] : problems) {
    results::Dataset dataset{.label = fmt::format("problem {}", all.datasets.size()),
                             .category = category};
    for (std::size_t i = 0; i < rmses.size(); ++i) {
      results::Outcome outcome{.mse = rmses[i] * rmses[i],
                               .target_variance = 100,
                               .ns_per_sample = 1000 / std::pow(10, i)};
      if (rmses[i] == blows_up) outcome.status = results::Status::diverged;
      if (rmses[i] == fails) outcome.status = results::Status::failed;
      dataset.entries.push_back({.label = std::string(1, static_cast<char>('A' + i)),
                                 .plugin = "p",
                                 .runs = {{.outcome = outcome}}});
    }
    all.datasets.push_back(std::move(dataset));
  }
  return all;
}

results::League league_of(const results::Results& all) {
  auto league = results::make_league(all);
  REQUIRE(league.has_value());
  return std::move(league).value_or(results::League{});
}

}  // namespace

TEST_CASE("a league places each algorithm overall and in each group") {
  const results::Results all = field_of({{"x", {1, 10, 2, 0.5}},
                                         {"y", {4, 1, 2, fails}},
                                         {"x", {1, blows_up, 4, 8}},
                                         {"x", {1, 1, 10, 8}}});
  const results::League league = league_of(all);
  REQUIRE(league.placed == 3);
  CHECK(league.problems[3].label == "problem 1");

  // Among those three, the ranks of A are 1, 3, 1 and 1.5; of B 3, 1, 3 and 1.5; of C 2, 2, 2, 3.
  const results::League::Member& a = league.members[0];
  CHECK(a.overall.value_or(results::Place{}).mean_rank == 6.5 / 4);
  CHECK(a.gaps_db[0] == about(6.0206));
  CHECK(a.nmse_db.value_or(0) == about(-20 + 12.0412 / 4));
  CHECK(reports::describe_groups(league) == "By group, the leaders are A in x; B in y.");

  const std::string b = reports::describe_standing(league, league.members[1]);
  CHECK_CONTAINS(b, "B is 2nd of 3, with a mean rank of 2.1: behind A and ahead of C.");
  CHECK_CONTAINS(b, "it gains in y (1st), and loses in x (3rd).");
  CHECK_CONTAINS(b, "It diverged on problem 2.");
  CHECK_CONTAINS(b, "Nothing ranks higher for less.");
  CHECK_FALSE(league.members[1].nmse_db.has_value());
  CHECK_CONTAINS(reports::describe_standing(league, league.members[3]),
                 "D has no place, since it failed, did not run or has no score on problem 1.");
}

TEST_CASE("an algorithm that is both slower and worse is off the front, and is told by whom") {
  const results::Results all = field_of({{"x", {2, 1}}, {"x", {2, 1}}});
  const results::League league = league_of(all);
  CHECK(league.is_on_front(league.members[0]));
  CHECK_FALSE(league.is_on_front(league.members[1]));
  CHECK_CONTAINS(reports::describe_standing(league, league.members[1]),
                 "B ranks higher for less: 100 ns.");
}

TEST_CASE("a few datasets without categories are no league") {
  CHECK_FALSE(results::make_league(field_of({{"", {2, 1}}, {"", {2, 1}}})).has_value());
}

TEST_CASE("places are spelled as in English") {
  std::string all;
  for (const std::size_t place : {1, 2, 3, 4, 11, 12, 13, 21, 42, 111})
    all += reports::ordinal(place) + " ";
  CHECK(all == "1st 2nd 3rd 4th 11th 12th 13th 21st 42nd 111th ");
}

TEST_CASE("beside an exact score the others keep their order, and have not diverged") {
  const results::Results all = field_of({{"x", {3, 2, 0}}, {"x", {3, 2, 0}}});
  const results::League league = league_of(all);
  const std::string second = reports::describe_standing(league, league.members[1]);
  CHECK_CONTAINS(second, "B is 2nd of 3, with a mean rank of 2.0");
  CHECK(second.find("diverged") == std::string::npos);
}

TEST_CASE("where all diverge, none leads") {
  const results::Results all = field_of({{"x", {blows_up, blows_up}}, {"y", {2, 1}}});
  CHECK(reports::describe_groups(league_of(all)) == "By group, the leaders are B in y.");
}

TEST_CASE("a sweep's cost counts once") {
  results::Results all = field_of({{"x", {1, 2}}, {"x", {1, 2}}, {"x", {1, 2}}});
  for (const std::size_t point : {1, 2}) {
    all.datasets[point].sweep = {"swept", "snr", static_cast<double>(point)};
    all.datasets[point].entries[0].runs[0].outcome.ns_per_sample = 10;
  }
  CHECK(league_of(all).members[0].ns_per_sample.value_or(0) == about(100));
}

TEST_CASE("a league does not hide a leak") {
  results::Results all = field_of({{"x", {1, 2}}, {"x", {1, 2}}});
  all.datasets[1].giveaways = {"z"};
  CHECK_CONTAINS(reports::league_cautions(all, league_of(all)).at(0),
                 "On problem 1, the target is almost exactly a function of z");
}
