// The two promises of the schedule, on drawn tables.
#include <fmt/format.h>

#include <datasets/files.hpp>
#include <datasets/record_parser.hpp>
#include <deploy/forecaster.hpp>
#include <deploy/model_file.hpp>

#include "drawn_table.hpp"
#include "support/checks.hpp"
#include "support/plugins.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

using Answers = std::vector<std::complex<double>>;  // for each target

std::map<std::size_t, Answers> scored_by_row(const DrawnTable& table,
                                             const std::vector<Reading>& rows) {
  const Kept trial = run_suite(table.suite(), table.csv_of(rows)).trials.at("it")[0];
  std::map<std::size_t, Answers> scored;
  for (std::size_t i = trial.first_scored * table.targets; i < trial.complex_predictions.size();
       ++i)
    scored[trial.rows[i / table.targets]].push_back(trial.complex_predictions[i]);
  return scored;
}

// The latest time of which a forecast of this row may know. It is so many rows of its series back,
// or where some of those are missing, so many steps to the nearest.
double origin_of(const DrawnTable& table, std::size_t row, const pipeline::Cadence& cadence) {
  const Reading& own = table.rows[row];
  double origin = own.time;
  for (std::size_t back = 0; back < table.horizon && row-- > 0;) {
    if (table.rows[row].site != own.site) continue;
    const double steps = std::round((origin - table.rows[row].time) / cadence.step);
    const double taken = std::clamp(steps, 1.0, static_cast<double>(table.horizon - back));
    origin -= (origin - table.rows[row].time) * taken / std::max(steps, 1.0);
    back += static_cast<std::size_t>(taken);
  }
  return origin;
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

// This row or one soon after it, as a forecast. Of two targets it may keep either, though not at
// its true value.
Reading asked_ahead(const DrawnTable& table, std::size_t row, base::Random& random) {
  Reading asked = table.rows[std::min(row + random.index(3), table.rows.size() - 1)];
  const std::size_t kept = table.targets == 1 ? 0 : random.index(3);
  asked.y = kept == 1 ? asked.y + 1.0 : std::nan("");
  asked.z = kept == 2 ? asked.z + 1000.0 : std::nan("");
  return asked;
}

// A stream that can be saved and loaded again between any two rows.
class Restarted {
 public:
  explicit Restarted(const std::string& file)
      : plugin_(*shipped_plugins().find(deploy::plugin_in_model_file(file, "m"))) {
    load(file);
  }

  void restart() {
    forecaster_->feed().set_format(parser_->format());
    load(deploy::to_model_file(model_->deployment()));
  }

  Answers take(const std::string& line) {
    Answers answers;
    parser_->parse(line, [&](std::span<const double> values) {
      forecaster_->feed().set_format(parser_->format());
      const std::span numbers = forecaster_->take(values);
      for (const deploy::TargetState& target : model_->deployment().targets)
        answers.emplace_back(numbers[target.first],
                             target.parts == 2 ? numbers[target.first + 1] : 0);
    });
    return answers;
  }

 private:
  void load(const std::string& file) {
    forecaster_.reset();
    model_ = std::make_unique<deploy::LiveModel>(deploy::from_model_file(file, plugin_, "m"));
    forecaster_ = std::make_unique<deploy::Forecaster>(*model_);
    const pipeline::Feed& feed = forecaster_->feed();
    parser_ = std::make_unique<datasets::RecordParser>(feed.format(), feed.columns(),
                                                       feed.target_columns());
  }

  const host::Plugin& plugin_;
  std::unique_ptr<deploy::LiveModel> model_;
  std::unique_ptr<deploy::Forecaster> forecaster_;
  std::unique_ptr<datasets::RecordParser> parser_;
};

std::string model_of_first(const DrawnTable& table, std::size_t rows) {
  const Scratch scratch;
  scratch.write("data.csv", table.csv_of({table.rows.begin(), table.rows.begin() + rows}));
  const Finished run =
      run_kafbench({"run", scratch.write("suite.toml", table.suite()), "--no-cache", "--jobs", "1",
                    "--out", scratch / "out", "--save-model", scratch / "m"});
  REQUIRE_MESSAGE(run.status == 0, run.err);
  return datasets::read_bytes(scratch / "m");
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
      const double now = origin_of(table, at, cadence);
      const auto after = scored_by_row(table, changed_after(table, now, random));
      for (const auto& one : before) {
        const bool has_moved = after.at(one.first) != one.second;
        const bool is_early = origin_of(table, one.first, cadence) <= now;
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
