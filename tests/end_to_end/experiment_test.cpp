#include <fmt/format.h>

#include <datasets/files.hpp>

#include "support/checks.hpp"
#include "support/project.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;

TEST_CASE("the CSV of what a suite draws gives that suite's results") {
  const std::string task =
      "inputs = ['x'], embedding = 2, target = 'd', truth = 'c' }\nalgorithm.plugin = 'knlms'\n";
  const Project drawn(
      "dataset = { samples = 200, equations = ['x = normal(0, 1)', 'c = tanh(x[n-1])', 'd = c + "
      "laplace(0.1)'], " +
      task);
  const Project stored("dataset = { file = 'drawn.csv', " + task);
  const Finished shown =
      run_kafbench({"data", "show", drawn / "suite.toml", "--csv", stored / "drawn.csv"});
  CHECK_CONTAINS(shown.out, "200 rows and 3 columns");
  REQUIRE(drawn.run({"--save-predictions"}).status == 0);
  REQUIRE(stored.run().status == 0);
  CHECK(drawn.summary()[0].at("rmse") == stored.summary()[0].at("rmse"));
  CHECK(run_kafbench({"data", "show", drawn / "suite.toml", "--csv", "-", "--run", "1"}).out !=
        datasets::read_bytes(stored / "drawn.csv"));

  const std::filesystem::path out = drawn.command()[4];
  std::vector<CsvRow> curves = read_csv(out / "curves.csv");
  const CsvRow sample = read_csv(out / "predictions.csv").at(150);
  std::erase_if(curves, [](const CsvRow& row) { return row.at("curve") != "learning"; });
  REQUIRE(curves.size() == 199);
  CHECK(curves[150].at("curve") == "learning");
  CHECK(curves[150].at("n") == "150");
  CHECK(std::stod(curves[150].at("mse")) ==
        about(std::pow(std::stod(sample.at("truth")) - std::stod(sample.at("prediction")), 2)));
}

TEST_CASE("a pattern of files is a run for each, in natural order, with columns matched by name") {
  const Project project(
      "dataset = { file = 'run*.csv', target = 'y' }\nalgorithm.plugin = 'persistence'");
  project.write("run10.csv", "y,x\n0,0\n3,0\n6,0\n9,0\n");
  project.write("run2.csv", "x,y\n0,0\n0,1\n0,2\n0,3\n");
  REQUIRE(project.run({"--save-predictions"}).status == 0);
  const CsvRow row = project.summary()[0];
  CHECK(row.at("runs") == "2");
  CHECK(row.at("test") == "paired-t");
  CHECK(std::stod(row.at("mae")) == (0.75 + 2.25) / 2);
  CHECK(read_csv(std::filesystem::path(project.command()[4]) / "predictions.csv")
            .at(1)
            .at("target") == "1");

  project.write("run3.csv", "x,y\n0,0\n0,1\n0,2\n");
  CHECK_CONTAINS(project.run().err, "run3.csv has 3 rows");
  project.write("run3.csv", "x,z\n0,0\n0,1\n0,2\n0,3\n");
  CHECK_CONTAINS(project.run().err, "run3.csv has no column \"y\"");
}

TEST_CASE("the literature's suites run, and meet their references") {
  for (const auto& file :
       std::filesystem::directory_iterator(source_directory() / "suites/literature")) {
    const std::string name = file.path().filename();
    CAPTURE(name);
    const Ran ran = run_shipped_suite("literature/" + name);
    CHECK(results::all_ok(ran.results));
    for (const char* robust : {"KMC", "KRMC"}) {
      if (name.starts_with("b4")) CHECK(20 * std::log10(ran.rmse(robust) / ran.rmse("KLMS")) < -10);
    }
    // The noise is at −30 dB.
    if (name == "b1-spline.toml") CHECK(std::abs(20 * std::log10(ran.rmse("SAF")) + 29.6) < 0.3);
    CHECK(ran.results.datasets[0].claims.empty() == name.starts_with('b'));
    for (const results::Claim& claim : ran.results.datasets[0].claims) {
      const results::Comparison& first = claim.comparisons[0];
      if (name.starts_with("a1") && first.subject == "KLMS") {
        // Its reference is one lucky run. This is the mean of 1,000 by a plain loop in NumPy.
        CHECK(std::abs(first.value.value_or(0) + 7.43) < 1);
      } else {
        CHECK_MESSAGE(claim.holds.value_or(false), claim.text);
      }
    }
  }
}
