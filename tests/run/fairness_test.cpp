#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <run/run_suite.hpp>

#include "support/checks.hpp"
#include "support/plugins.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;

namespace {

constexpr double changed_target = 123.25;

std::string data(std::size_t changed_row) {
  const Stream stream = smooth_stream(120);
  std::string csv = "a,b,y\n";
  for (std::size_t n = 0; n < 120; ++n) {
    csv += fmt::format("{},{}\n", fmt::join(stream.input(n), ","),
                       n == changed_row ? changed_target : stream.targets[n]);
  }
  return csv;
}

// Those that keep the past of their samples take only some layouts, and are tested on a delay line.
std::vector<std::string> plugins_for(bool is_delay_line) {
  std::vector<std::string> ids = shipped_plugins().ids();
  std::erase_if(ids, [&](const std::string& id) {
    return !is_delay_line && shipped_plugins().find(id)->needs().order();
  });
  return ids;
}

// Returns how many predictions it compared.
std::size_t compare_up_to_change(const Kept& before, const Kept& after) {
  const std::size_t position =
      std::ranges::find(after.targets, changed_target) - after.targets.begin();
  if (position == after.targets.size() || position < after.first_scored) return 0;
  const std::size_t count = position + 1 - after.first_scored;
  CHECK(largest_difference(std::span(before.predictions).subspan(after.first_scored, count),
                           std::span(after.predictions).subspan(after.first_scored, count)) == 0);
  return count;
}

void check_no_leak(const std::string& dataset, const std::string& protocol,
                   const std::string& rest = "", bool is_delay_line = false) {
  CAPTURE(dataset);
  CAPTURE(protocol);
  // The first file is unchanged. The next rows lie just past the unscored part, where statistics
  // could overreach. They are datasets of one suite, so that they share its workers.
  const Scratch scratch;
  std::string suite = fmt::format("[protocol]\n{}\n", protocol);
  for (const std::size_t row : {999, 60, 61, 62, 63, 64, 65, 66, 119}) {
    scratch.write(fmt::format("{}.csv", row), data(row));
    suite += fmt::format("[[dataset]]\nlabel = '{0}'\nfile = '{0}.csv'\ntarget = 'y'\n{1}\n", row,
                         dataset);
  }
  for (const std::string& id : plugins_for(is_delay_line))
    suite += fmt::format("[[algorithm]]\nplugin = '{}'\n{}\n", id, rest);

  std::map<std::pair<std::string, std::size_t>, Kept> before;
  std::size_t compared = 0;
  const auto take = [&](const std::string& row, const std::string& label, std::size_t run,
                        const kafbench::results::Predictions& all) {
    const Kept trial(all);
    CAPTURE(label);
    CAPTURE(row);
    if (row == "999") before[{label, run}] = trial;
    compared += compare_up_to_change(before.at({label, run}), trial);
  };
  kafbench::run::run_suite(
      kafbench::suite::load(scratch.write("suite.toml", suite), shipped_plugins(), ""),
      {.jobs = 1, .on_predictions = take});
  CHECK(compared > 50 * plugins_for(is_delay_line).size());
}

}  // namespace

TEST_CASE("changing a target never changes its own scored prediction or an earlier one") {
  const std::string transforms = "center_target = true\nstandardize = true\n";
  check_no_leak(transforms, "kind = '5x2'");
  for (const char* protocol : {"skip = 60", "kind = 'holdout'\ntrain = 60"}) {
    check_no_leak("embedding = 2\nhorizon = 3", protocol + std::string("\n[tuning]\ndraws = 4"),
                  "tune = true");
  }
  check_no_leak(transforms, "kind = '5x2'\n[tuning]\ndraws = 3", "tune = true");
  for (const char* protocol : {"skip = 60", "kind = 'holdout'\ntrain = 60"}) {
    check_no_leak(transforms + "inputs = ['a', 'b']\nembedding = 2\nhorizon = 2", protocol);
    check_no_leak(transforms + "inputs = ['a', 'y']\nembedding = 2\nhorizon = 1", protocol);
    check_no_leak(transforms, protocol);
    check_no_leak(transforms + "difference = true", protocol);
    check_no_leak(transforms + "embedding = 3", protocol);
    check_no_leak(transforms + "embedding = 2\nhorizon = 4\npad = 'zeros'\ndifference = true",
                  protocol);
    check_no_leak(transforms + "inputs = ['y']\nembedding = 3\nhorizon = 1", protocol, "", true);
    check_no_leak("inputs = ['y']\nembedding = 5\nhorizon = 1\npad = 'zeros'", protocol, "", true);
  }
}

TEST_CASE("changing a scored input never changes an earlier prediction, or what is tuned") {
  const auto with_input = [](const char* protocol, bool is_delay_line, double changed) {
    std::string suite = fmt::format(
        "dataset = {{ file = 'data.csv', target = 'y', inputs = ['a', {}], embedding = 2, "
        "standardize = true }}\n"
        "protocol = {{ {} }}\ntuning.draws = 3\n",
        is_delay_line ? "" : "'b'", protocol);
    for (const std::string& id : plugins_for(is_delay_line))
      suite += fmt::format("[[algorithm]]\nplugin = '{}'\ntune = true\n", id);
    const Stream stream = smooth_stream(120);
    return run_suite(suite, make_csv("a,b,y", 120, [&](std::size_t n, auto& /*random*/) {
                       return fmt::format("{},{},{}", n == 65 ? changed : stream.input(n)[0],
                                          stream.input(n)[1], stream.targets[n]);
                     }));
  };
  const char* holdout = "kind = 'holdout', train = 60";
  for (const auto& [protocol, is_delay_line] : std::vector<std::pair<const char*, bool>>{
           {"skip = 60", false}, {holdout, false}, {"skip = 60", true}, {holdout, true}}) {
    const Ran before = with_input(protocol, is_delay_line, 0.5);
    const Ran after = with_input(protocol, is_delay_line, 3);
    for (const std::string& id : plugins_for(is_delay_line)) {
      CAPTURE(id);
      // Row 65 is the newest input of sample 64.
      CHECK(largest_difference(std::span(before.predictions(id)).first(64),
                               std::span(after.predictions(id)).first(64)) == 0);
      CHECK(before.entry(id).runs[0].parameters == after.entry(id).runs[0].parameters);
    }
    CHECK(before.predictions("rls").at(64) != after.predictions("rls").at(64));
  }
}

TEST_CASE("a plugin that answers after learning fails, however far the target is from 0") {
  for (const double offset : {0.0, 2.6e7, 1e12}) {
    CAPTURE(offset);
    // The probe starts from x, which is within 3 of y.
    const Ran ran = run_suite(
        "dataset = { file = 'data.csv', target = 'y' }\n"
        "algorithm = { plugin = 'probe', params = { predicts = 'input', fault = 'peek' } }",
        make_csv("x,y", 100, [&](std::size_t /*n*/, auto& random) {
          return fmt::format("{},{}", offset, offset + random.uniform(1, 3));
        }));
    CHECK(ran.summary("probe").status == kafbench::results::Status::failed);
  }
}
