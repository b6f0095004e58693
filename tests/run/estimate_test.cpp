#include <fmt/format.h>

#include <common/marginal_likelihood.hpp>
#include <datasets/files.hpp>
#include <kafbench/sdk/export.hpp>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

std::filesystem::path trace_file(const char* name) {
  return source_directory() / "tests/traces" / name;
}

Ran run_estimate(const std::string& keys, const std::string& csv) {
  return run_suite(
      "dataset = { file = 'data.csv', target = 'y' }\nprotocol.skip = 350\n[[algorithm]]\nplugin = "
      "'krls-t'\n" +
          keys,
      csv);
}

double chosen(const Ran& ran, const std::string& name) {
  return std::get<double>(ran.entry("krls-t").runs[0].parameters.all().at(name));
}

// y depends on x1 alone. From row `from` on, it has the factor `factor`.
std::string one_useful_input(double factor, std::size_t from) {
  return make_csv("x1,x2,y", 450, [&](std::size_t n, base::Random& random) {
    const double x = random.normal();
    const double y = std::sin(2 * x) + 0.1 * random.normal();
    return fmt::format("{},{},{}", x, random.normal(), n < from ? y : factor * y);
  });
}

}  // namespace

TEST_CASE("the marginal likelihood at a given point is KAFBOX's") {
  const CsvRow expected = read_csv(trace_file("kafbox-estimate.csv")).at(0);
  Vector inputs;
  Vector targets;
  for (const CsvRow& row : read_csv(trace_file("input.csv"))) {
    inputs.insert(inputs.end(), {std::stod(row.at("x1")), std::stod(row.at("x2"))});
    targets.push_back(std::stod(row.at("y")));
  }
  std::vector<Parameter> declared;
  for (const char* name : {"sigma", "regularization", "forgetting"})
    declared.push_back(real(name, std::stod(expected.at(name)), ""));
  std::vector<kafbench_parameter> parameters;
  std::vector<kafbench_value> values;
  for (const Parameter& one : declared)
    values.push_back(parameters.emplace_back(one.to_c(declared)).default_value);
  EstimationTask task(parameters, false, {2, 0, values.data()},
                      {inputs.data(), targets.data(), 350, 1, nullptr});
  CHECK(std::abs(negative_log_likelihood(task, std::stod(expected.at("power"))) -
                 std::stod(expected.at("objective"))) < 1e-8);
}

TEST_CASE("the estimate is the minimum that KAFBOX converges to") {
  const CsvRow expected = read_csv(trace_file("kafbox-estimate.csv")).at(1);
  const Ran ran = run_estimate("estimate = true", datasets::read_bytes(trace_file("input.csv")));
  CHECK(std::abs(ran.entry("krls-t").runs[0].objective.value_or(0) -
                 std::stod(expected.at("objective"))) < 1e-6);
  for (const char* name : {"sigma", "regularization", "forgetting"})
    CHECK(std::abs(chosen(ran, name) / std::stod(expected.at(name)) - 1) < 1e-3);
  CHECK_CONTAINS(ran.notes(), "by marginal likelihood, from the last 350 samples");
}

TEST_CASE("an estimate sees no scored sample, and does not depend on the target's unit") {
  const double sigma = chosen(run_estimate("estimate = true", one_useful_input(1, 0)), "sigma");
  CHECK(chosen(run_estimate("estimate = true", one_useful_input(-9, 350)), "sigma") == sigma);
  CHECK(chosen(run_estimate("estimate = true", one_useful_input(-9, 349)), "sigma") != sigma);
  CHECK(chosen(run_estimate("estimate = true", one_useful_input(1e6, 0)), "sigma") ==
        about(sigma, 1e-3));
}

TEST_CASE(
    "an input that does not matter is estimated a great width, and the rest can be searched") {
  const Ran ran = run_estimate(
      "estimate = ['input_widths', 'sigma']\ntune = true\nparams.forgetting = 1\n[tuning]\ndraws = "
      "4",
      one_useful_input(1, 0));
  const auto widths = std::get<std::vector<double>>(
      ran.entry("krls-t").runs[0].parameters.all().at("input_widths"));
  CHECK(widths.at(1) > 20 * widths.at(0));
  CHECK(ran.entry("krls-t").search.value_or(results::Search{}).axes.size() == 1);
  CHECK(ran.rmse("krls-t") < 0.13);
}

TEST_CASE("an estimate that cannot be made is refused, or is said to have failed") {
  const auto error = [](const std::string& keys) {
    return error_of([&] { run_estimate(keys, one_useful_input(1, 0)); });
  };
  CHECK_CONTAINS(error("estimate = ['budget']"), "cannot be \"budget\"");
  CHECK_CONTAINS(error("estimate = ['sigma']\nparams.sigma = 1"), "sigma is already set");
  CHECK_CONTAINS(error("estimate = true\ntune = ['sigma']"), "in both estimate and tune");
  CHECK_CONTAINS(error("[[algorithm]]\nplugin = 'klms'\nestimate = true"), "klms cannot estimate");
  CHECK_CONTAINS(run_estimate("estimate = true", one_useful_input(0, 0)).notes(),
                 "failed, so that run has the defaults");
}
