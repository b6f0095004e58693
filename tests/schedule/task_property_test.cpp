// The two promises of the schedule, with every key that says what is known when.
#include <fmt/format.h>

#include "restarted.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

constexpr std::uint64_t tasks = 300;

using RowAndLead = std::pair<std::size_t, std::size_t>;

// The predictions of each scored row, and then the ends of any intervals.
std::map<RowAndLead, Answers> scored_by_lead(const DrawnTable& table,
                                             const std::vector<Reading>& rows) {
  const Kept trial = run_suite(table.suite(), table.csv_of(rows)).trials.at("it")[0];
  std::map<RowAndLead, Answers> scored;
  for (std::size_t i = 0; i < trial.complex_predictions.size(); ++i) {
    const std::size_t sample = i / table.targets % trial.rows.size();
    const std::size_t lead =
        trial.leads.empty() ? table.horizon : trial.leads[i / table.targets / trial.rows.size()];
    if (sample < trial.first_scored) continue;
    Answers& own = scored[{trial.rows[sample], lead}];
    own.push_back(trial.complex_predictions[i]);
    if (table.has_intervals && !std::isnan(trial.lower[i]))
      own.emplace_back(trial.lower[i], trial.upper[i]);
  }
  return scored;
}

Answers with_intervals(const DrawnTable& table, const Answers& predictions,
                       const deploy::Reply& reply) {
  Answers all;
  for (std::size_t k = 0; k < predictions.size(); ++k) {
    all.push_back(predictions[k]);
    if (table.has_intervals && !std::isnan(reply.answers[k].lower))
      all.emplace_back(reply.answers[k].lower, reply.answers[k].upper);
  }
  return all;
}

void shake_targets(Reading& row, base::Random& random) {
  row.y += std::complex{3 * random.normal(), 3 * random.normal()};
  row.z += 3000 * random.normal();
}

// With a change in all that this prediction must not know. Another series counts its delay in its
// own rows, so where the rates differ, only the start of the forecast limits it.
std::vector<Reading> shaken_for(const DrawnTable& table, RowAndLead place,
                                const pipeline::Cadence& cadence, base::Random& random) {
  const auto [at, lead] = place;
  const Reading& own = table.rows[at];
  const std::size_t delay = table.delay > 0 ? table.delay : std::max<std::size_t>(lead, 1);
  double start = origin_of(table, at, std::min(lead, delay), cadence);
  // An empty row has no time of its own, so all within half a step of its place are of its time.
  if (std::ranges::none_of(table.rows, [&](const Reading& row) {
        return row.site == own.site && row.time == start;
      }))
    start = std::min(own.time - 0.5 * cadence.step,
                     std::max(start, own.time - (static_cast<double>(std::min(lead, delay)) - 0.5) *
                                                    cadence.step));
  const double known = origin_of(table, at, delay, cadence);
  std::vector<Reading> rows = table.rows;
  for (Reading& row : rows) {
    if (row.time > (table.is_x_known ? own.time : start))
      row.x += std::complex{30 * random.normal(), 3 * random.normal()};
    const bool is_too_recent =
        cadence.is_regular &&
        row.time > own.time - (static_cast<double>(delay) - 0.5) * cadence.step;
    if (row.site == own.site ? row.time > known
                             : row.time > start || row.time >= own.time || is_too_recent)
      shake_targets(row, random);
  }
  return rows;
}

pipeline::Cadence cadence_of(const DrawnTable& table) {
  return load_suite(table.suite(), table.csv_of(table.rows)).datasets[0].timeline.ordering.cadence;
}

// The file before it must leave a few samples to score.
std::size_t first_to_stream(const std::map<RowAndLead, Answers>& run) {
  return std::next(run.begin(), std::min<std::ptrdiff_t>(std::ssize(run) - 1, 12))->first.first + 1;
}

Reading without_targets(Reading row) {
  row.y = row.z = std::nan("");
  return row;
}

}  // namespace

TEST_CASE("under any task, changing what is not yet known changes no prediction and no interval") {
  std::size_t moved = 0;
  for (std::uint64_t seed = 0; seed < tasks; ++seed) {
    const DrawnTable table = draw_task(seed);
    INFO("seed ", seed, ": ", table.suite());
    const pipeline::Cadence cadence = cadence_of(table);
    const auto before = scored_by_lead(table, table.rows);
    base::Random random(seed);
    for (int cut = 0; cut < 5; ++cut) {
      const auto at = std::next(before.begin(), cut == 0 ? 0 : random.index(before.size()));
      const auto after = scored_by_lead(table, shaken_for(table, at->first, cadence, random));
      CHECK_MESSAGE(after.at(at->first) == at->second, "row ", at->first.first, " at lead ",
                    at->first.second);
      moved += static_cast<std::size_t>(after != before);
    }
  }
  CHECK(moved > 3 * tasks);
}

TEST_CASE("a free run does not depend on any target that it is scored on") {
  std::size_t runs = 0;
  for (std::uint64_t seed = 0; seed < tasks; ++seed) {
    const DrawnTable table = draw_task(seed);
    if (table.given == 0) continue;
    INFO("seed ", seed, ": ", table.suite());
    const auto before = scored_by_lead(table, table.rows);
    base::Random random(seed);
    std::vector<Reading> rows = table.rows;
    std::set<std::size_t> started;  // sites
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (before.contains({row, table.horizon})) started.insert(rows[row].site);
      if (started.contains(rows[row].site)) shake_targets(rows[row], random);
    }
    CHECK(scored_by_lead(table, rows) == before);
    ++runs;
  }
  CHECK(runs > tasks / 6);
}

TEST_CASE("under any task, a stream gives its run's answers and intervals") {
  std::size_t compared = 0;
  for (std::uint64_t seed = 0; seed < tasks; ++seed) {
    const DrawnTable table = draw_task(seed);
    if (table.given > 0) continue;
    INFO("seed ", seed, ": ", table.suite());
    const auto run = scored_by_lead(table, table.rows);
    base::Random random(seed);
    const std::size_t first =
        std::max(table.rows.size() / 2 + random.index(table.rows.size() / 4), first_to_stream(run));
    Restarted stream(model_of_first(table, first));
    for (std::size_t row = first; row < table.rows.size(); ++row) {
      if (random.index(4) == 0) stream.restart();
      if (random.index(5) == 0) stream.take(table.line_of(asked_ahead(table, row, random)));
      const Answers predictions = stream.take(table.line_of(table.rows[row]));
      const auto found = run.find({row, stream.reply.lead});
      if (found == run.end()) continue;
      ++compared;
      if (with_intervals(table, predictions, stream.reply) == found->second) continue;
      FAIL_CHECK("row ", row, " of those from ", first, " has ", predictions[0], " for ",
                 found->second[0]);
      break;
    }
  }
  CHECK(compared > 20 * tasks);
}

TEST_CASE("targets that come as late as the delay allows give the run's answers too") {
  std::size_t compared = 0;
  for (std::uint64_t seed = 0; seed < 4 * tasks; ++seed) {
    const DrawnTable table = draw_task(seed);
    if (table.given > 0 || table.targets > 1 ||
        table.delay < std::max<std::size_t>(table.horizon, 2) ||
        table.dataset.find("group") != std::string::npos)
      continue;
    INFO("seed ", seed, ": ", table.suite());
    const pipeline::Cadence cadence = cadence_of(table);
    const auto run = scored_by_lead(table, table.rows);
    base::Random random(seed);
    std::size_t sent = std::max(table.rows.size() / 2, first_to_stream(run));
    Restarted stream(model_of_first(table, sent));
    for (std::size_t row = sent; row < table.rows.size(); ++row) {
      if (random.index(4) == 0) stream.restart();
      for (; table.rows[sent].time <= origin_of(table, row, table.delay, cadence); ++sent)
        stream.take(table.line_of(table.rows[sent]));
      const Answers predictions = stream.take(table.line_of(without_targets(table.rows[row])));
      const auto found = run.find({row, stream.reply.lead});
      if (found == run.end()) continue;
      ++compared;
      if (with_intervals(table, predictions, stream.reply) == found->second) continue;
      FAIL_CHECK("row ", row, " has ", predictions[0], " for ", found->second[0]);
      break;
    }
  }
  CHECK(compared > 10 * tasks);
}
