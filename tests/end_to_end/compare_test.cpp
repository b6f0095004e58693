#include <fmt/format.h>
#include <fmt/ranges.h>

#include <datasets/files.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"
#include "support/plugins.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;

namespace {

std::vector<std::string> scores_in(const std::filesystem::path& folder) {
  std::vector<std::string> scores;
  for (const CsvRow& row : read_csv(folder / "summary.csv"))
    scores.push_back(row.at("plugin") + ' ' + row.at("rmse"));
  return scores;
}

}  // namespace

TEST_CASE("a suite that --save-suite replaces is kept") {
  const Scratch scratch;
  const std::string suite = scratch.write("s.toml", "# edited");
  run_kafbench({"compare", scratch.write("d.csv", counting_csv(100)), "--target", "y",
                "--save-suite", suite, "--out", scratch / "out"});
  CHECK(kafbench::datasets::read_bytes(suite + ".old1") == "# edited");
  CHECK_CONTAINS(kafbench::datasets::read_bytes(suite), "[dataset]");
}

TEST_CASE("compare says what it assumed, and its saved suite repeats the run from elsewhere") {
  const Stream stream = smooth_stream(300);
  std::string csv = "A title\nwhen;\"a \"\"1\"\"\";b\\;y\n";
  for (std::size_t n = 0; n < 300; ++n) {
    csv += fmt::format("day {};{};{}\n", n, fmt::join(stream.input(n), ";"),
                       n == 100 ? "NA" : fmt::to_string(stream.targets[n]));
  }
  const Scratch scratch;
  scratch.write("my data.csv", csv);
  const Finished run = run_program({"env", "-C", scratch.path(), build_directory() / "bin/kafbench",
                                    "compare", "my data.csv", "--target", "Y", "--separator", ";",
                                    "--save-suite", "suites/mine.toml"});
  REQUIRE(run.status == 0);
  for (const char* part : {R"(Predicts y from a "1", b\.)", "1 of 300 samples need a missing value",
                           "Row 1 is above the table", "has the lowest RMSE"})
    CHECK_CONTAINS(run.out, part);
  CHECK_CONTAINS(kafbench::datasets::read_bytes(scratch / "out/my data/report.html"),
                 "are not used: when.");

  REQUIRE(run_kafbench({"run", scratch / "suites/mine.toml", "--out", scratch / "again"}).status ==
          0);
  CHECK(scores_in(scratch / "again") == scores_in(scratch / "out/my data"));
}

TEST_CASE("compare refuses what it cannot use, with the place and without a suite's line") {
  const Scratch scratch;
  const std::string file = scratch.write("d.csv", "x,y\n1,2\n2,oops\n3,4\n4,5\n");
  const auto refusal = [&](std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), {"compare", file, "--out", scratch / "out"});
    const Finished run = run_kafbench(arguments);
    CHECK(run.status == 2);
    return run.err;
  };
  CHECK(refusal({"--target", "x"})
            .starts_with(file + ":3: column \"y\" has \"oops\", which is not a finite number"));
  CHECK_CONTAINS(refusal({"--target", "xx"}), "did you mean \"x\"?");
  CHECK_CONTAINS(refusal({"--target", "x", "--lags", "auto"}), "4 complete rows");
  CHECK_CONTAINS(refusal({"--target", "x", "--save-suite", file}), "names the data file itself");
}

TEST_CASE("data show tells how a file was understood") {
  const Scratch scratch;
  const std::string shown =
      run_kafbench({"data", "show", scratch.write("d.csv", "day;t\nmon;1,5\ntue;\nwed;-2\n")}).out;
  for (const char* part :
       {"3 rows and 2 columns", "\";\" between fields, decimal commas, header in row 1",
        "not numbers", "1.5"})
    CHECK_CONTAINS(shown, part);
}

TEST_CASE("beside a column of numeric dates alone, the target is a time series") {
  std::string csv = "Date,y\n";
  for (int n = 0; n < 100; ++n) csv += fmt::format("{},{}\n", 45000 + n, std::sin(n));
  const Scratch scratch;
  CHECK_CONTAINS(run_kafbench({"compare", scratch.write("d.csv", csv), "--target", "y", "--out",
                               scratch / "out"})
                     .out,
                 "Predicts y, one step ahead");
}
