#include <fmt/format.h>

#include <algorithm>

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

// Returns how many predictions it compared.
std::size_t compare_up_to_change(const kafbench::results::Predictions& before,
                                 const kafbench::results::Predictions& after) {
  const std::size_t position =
      std::ranges::find(after.targets, changed_target) - after.targets.begin();
  if (position == after.targets.size() || position < after.first_scored) return 0;
  const std::size_t count = position + 1 - after.first_scored;
  CHECK(largest_difference(std::span(before.predictions).subspan(after.first_scored, count),
                           std::span(after.predictions).subspan(after.first_scored, count)) == 0);
  return count;
}

void check_no_leak(const std::string& dataset, const std::string& protocol,
                   const std::string& rest = "") {
  CAPTURE(dataset);
  CAPTURE(protocol);
  std::string suite = fmt::format(
      "[dataset]\nfile = 'data.csv'\ntarget = 'y'\n{}\n[protocol]\n{}\n", dataset, protocol);
  for (const std::string& id : shipped_plugins().ids())
    suite += fmt::format("[[algorithm]]\nplugin = '{}'\n{}\n", id, rest);

  const Ran before = run_suite(suite, data(SIZE_MAX));
  std::size_t compared = 0;
  // The first of these rows lie just past the unscored part, where statistics could overreach.
  for (const std::size_t row : {60, 61, 62, 63, 64, 65, 66, 119}) {
    for (const auto& trials : run_suite(suite, data(row)).trials) {
      CAPTURE(trials.first);
      CAPTURE(row);
      for (std::size_t run = 0; run < trials.second.size(); ++run) {
        compared += compare_up_to_change(before.trials.at(trials.first)[run], trials.second[run]);
      }
    }
  }
  CHECK(compared > 50 * shipped_plugins().ids().size());
}

}  // namespace

TEST_CASE("changing a target never changes its own scored prediction or an earlier one") {
  const std::string transforms = "center_target = true\nstandardize = true\n";
  check_no_leak(transforms, "kind = '5x2'");
  for (const char* protocol : {"skip = 60", "kind = 'holdout'\ntrain = 60"}) {
    check_no_leak("embedding = 2\nhorizon = 3", protocol + std::string("\n[tuning]\ndraws = 4"),
                  "tune = true");
  }
  for (const char* protocol : {"skip = 60", "kind = 'holdout'\ntrain = 60"}) {
    check_no_leak(transforms, protocol);
    check_no_leak(transforms + "difference = true", protocol);
    check_no_leak(transforms + "embedding = 3", protocol);
    check_no_leak(transforms + "embedding = 2\nhorizon = 4\npad = 'zeros'\ndifference = true",
                  protocol);
  }
}
