// The two promises of the schedule, on drawn tables.
#include <fmt/format.h>

#include "drawn_table.hpp"
#include "restarted.hpp"
#include "support/checks.hpp"
#include "support/plugins.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

std::map<std::size_t, Answers> scored_by_row(const DrawnTable& table,
                                             const std::vector<Reading>& rows) {
  const Kept trial = run_suite(table.suite(), table.csv_of(rows)).trials.at("it")[0];
  std::map<std::size_t, Answers> scored;
  for (std::size_t i = trial.first_scored * table.targets; i < trial.complex_predictions.size();
       ++i)
    scored[trial.rows[i / table.targets]].push_back(trial.complex_predictions[i]);
  return scored;
}

// At a horizon of 0 a row's inputs are known at its time, and the targets of that time are not.
std::vector<Reading> changed_after(const DrawnTable& table, double now, base::Random& random) {
  std::vector<Reading> rows = table.rows;
  const auto shock = [&] { return std::complex{3 * random.normal(), 3 * random.normal()}; };
  for (Reading& row : rows) {
    if (row.time > now) row.x += shock();
    if (row.time < now || (row.time == now && table.horizon > 0)) continue;
    row.y += shock();
    row.z += 1000.0 * shock();
  }
  return rows;
}

constexpr std::uint64_t narrow_tables = 100;
constexpr std::uint64_t tables = 200;  // the rest are wide

}  // namespace

TEST_CASE("changing what is not yet known changes no prediction") {
  std::size_t compared = 0;
  std::size_t moved = 0;
  for (std::uint64_t seed = 0; seed < tables; ++seed) {
    const DrawnTable table = draw_table(seed, seed >= narrow_tables);
    INFO("seed ", seed, ": ", table.suite());
    const auto cadence =
        load_suite(table.suite(), table.csv_of(table.rows)).datasets[0].timeline.ordering.cadence;
    const auto before = scored_by_row(table, table.rows);
    base::Random random(seed);
    for (int cut = 0; cut < 6; ++cut) {
      // The first cut is the hardest on statistics, which must not reach the first scored sample.
      const std::size_t at =
          std::next(before.begin(), cut == 0 ? 0 : random.index(before.size()))->first;
      const double now = origin_of(table, at, table.horizon, cadence);
      const auto after = scored_by_row(table, changed_after(table, now, random));
      for (const auto& one : before) {
        const bool has_moved = after.at(one.first) != one.second;
        const bool is_early = origin_of(table, one.first, table.horizon, cadence) <= now;
        moved += static_cast<std::size_t>(has_moved);
        compared += static_cast<std::size_t>(is_early);
        if (has_moved && is_early) FAIL("row ", one.first, " knows of what follows ", now);
      }
    }
  }
  CHECK(compared > 300 * tables);
  CHECK(moved > 300 * tables);
}

TEST_CASE("a stream gives its run's answers, wherever it is saved, restarted or asked ahead") {
  std::size_t compared = 0;
  for (std::uint64_t seed = 0; seed < tables; ++seed) {
    const DrawnTable table = draw_table(seed, seed >= narrow_tables);
    INFO("seed ", seed, ": ", table.suite());
    const auto run = scored_by_row(table, table.rows);
    base::Random random(seed);
    const std::size_t first = std::max(table.rows.size() / 2 + random.index(table.rows.size() / 4),
                                       run.begin()->first + 1);
    Restarted stream(model_of_first(table, first));
    for (std::size_t row = first; row < table.rows.size(); ++row) {
      if (random.index(3) == 0) stream.restart();
      if (random.index(5) == 0) stream.take(table.line_of(asked_ahead(table, row, random)));
      const Answers answer = stream.take(table.line_of(table.rows[row]));
      const auto found = run.find(row);
      if (found == run.end()) continue;
      ++compared;
      if (answer == found->second) continue;
      FAIL_CHECK("row ", row, " of those from ", first, " has ", answer.back(), " for ",
                 found->second.back());
      break;
    }
  }
  CHECK(compared > 40 * tables);
}
