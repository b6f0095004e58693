#include <fmt/format.h>

#include <numbers>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;
using kafbench::base::Random;

namespace {

// On one input, with 5,000 unscored samples and 100 scored ones.
Ran with_input(const std::function<double(std::size_t, Random&)>& input) {
  return run_suite(
      "dataset = { file = 'data.csv', target = 'y' }\nprotocol.skip = 5000\n"
      "algorithm = { plugin = 'knlms', params.budget = 5 }",
      make_csv("x,y", 5100, [&](std::size_t n, Random& random) {
        return fmt::format("{},{}", input(n, random), n % 3);
      }));
}

double scale_of(const std::function<double(std::size_t, Random&)>& input) {
  return with_input(input).entry("knlms").runs[0].scale.value_or(0);
}

// The median distance between two uniform numbers, over the length of their range.
constexpr double uniform_median = 1 - 1 / std::numbers::sqrt2;

}  // namespace

TEST_CASE("the scale comes from all the unscored samples, and from no others") {
  const auto near = [](double expected) { return about(expected, 0.1); };
  CHECK(scale_of([](std::size_t n, Random&) { return n < 5000 ? static_cast<double>(n) : 1e9; }) ==
        near(5000 * uniform_median));
  // A period that divides the stride of an even sample.
  CHECK(scale_of([](std::size_t n, Random&) { return static_cast<double>(n % 10); }) == 3);
  // Idle for four fifths of the time.
  CHECK(scale_of([](std::size_t n, Random& random) {
          return random.uniform() * (n < 4000 ? 1e-3 : 1);
        }) == near(uniform_median));
  // Neither outliers nor a run of one code count as the inputs' moving.
  CHECK(scale_of([](std::size_t, Random& random) {
          return random.uniform() < 0.02 ? 1e4 * random.normal() : random.uniform();
        }) < 0.4);
  CHECK(scale_of([](std::size_t n, Random& random) {
          return n > 1200 && n < 1800 ? -999 : random.uniform();
        }) < 0.5);
  CHECK(scale_of([](std::size_t n, Random&) { return n == 4321 ? 9 : 2; }) == 7);
}

TEST_CASE("rounding is no spread to measure a scale on") {
  CHECK_CONTAINS(
      with_input([](std::size_t n, Random&) { return n % 2 == 0 ? 0.3 : 0.1 + 0.2; }).notes(),
      "assume a scale of 1");
}

TEST_CASE("scored inputs far outside the unscored ones are named") {
  CHECK_CONTAINS(with_input([](std::size_t n, Random& random) {
                   return random.uniform() + (n < 5075 ? 0 : 3);
                 }).notes(),
                 "far outside the range of the unscored ones: x (in 25% of them)");
  CHECK(with_input([](std::size_t, Random& random) { return random.normal(); }).notes() == "");
}
