#include <fmt/format.h>

#include <results/json.hpp>

#include "bench.hpp"
#include "support/checks.hpp"

using namespace kafbench;
using namespace kafbench::test;

TEST_CASE("a constructor gets each value as the suite wrote it") {
  const Bench bench;
  bench.write_python("return 0", "if self.n == 20: print(repr(self.extra))");
  bench.write_matlab("y = 0;",
                     "if o.n == 20, disp([class(o.extra), ' ', mat2str(size(o.extra))]); end");
  const std::vector<std::array<std::string, 3>> cases{
      {"3", "3", "double [1 1]"},
      {"3.0", "3.0", "double [1 1]"},
      {"inf", "inf", "double [1 1]"},
      {"true", "True", "logical [1 1]"},
      {R"("');exit(1)%\"")", R"('\');exit(1)%"')", "char [1 12]"},
      {"[1, 2.5, 3]", "[1, 2.5, 3]", "double [1 3]"},
      {"[[1, 2], [3, 4], [5, 6]]", "[[1, 2], [3, 4], [5, 6]]", "double [3 2]"},
      {"['a', 1]", "['a', 1]", "cell [1 2]"},
      {"{ a = 1, b = ['x'] }", "{'a': 1, 'b': ['x']}", "struct [1 1]"}};
  std::string values;
  for (const auto& each : cases) values += each[0] + ", ";
  const Finished run = bench.run_with(fmt::format(
      "{{ python = 'a.py:A', tune.extra = [{0}] }}, {{ matlab = 'a.m', tune.extra = [{0}] }}",
      values));
  CHECK(run.status == 0);
  for (const auto& [written, in_python, in_matlab] : cases) {
    CHECK_CONTAINS(run.err, "[a.py:A] " + in_python + '\n');
    CHECK_CONTAINS(run.err, "[a.m] " + in_matlab + '\n');
  }
}

TEST_CASE("a range is of whole numbers only if it is written so, and then the report says it") {
  const Bench bench;
  bench.write_python("assert type(self.extra) is int and type(self.step) is float; return 0");
  const Finished run = bench.run_with(
      "{ python = 'a.py:A', tune = { extra = { min = 1, max = 9 }, step = { min = 1, max = 9 } } "
      "}");
  CHECK(run.status == 0);
  CHECK(run.out.find("a draw failed") == std::string::npos);
  CHECK_CONTAINS(run.out, "extra of a.py:A is searched over whole numbers");
}

TEST_CASE("what a class declares is described, checked, scaled, tuned and counted") {
  const Bench bench;
  for (const auto& [language, name] :
       {std::pair{"python", "mine/mine.py:Filter"}, {"matlab", "mine/mine.m"}}) {
    const auto shown = language;
    CAPTURE(shown);
    std::filesystem::remove_all(bench / "mine");
    REQUIRE(bench.kafbench({"new-plugin", "mine", "--language", language}).status == 0);
    const std::string described = bench.kafbench({"describe", name}).out;
    CHECK_CONTAINS(described, "sigma = 0.5 × scale");
    CHECK_CONTAINS(described, "Takes a number in (0, 2). Search range: 0.01 to 1, logarithmic.");
    const std::string key = fmt::format("{} = '{}'", language, name);
    CHECK_CONTAINS(bench.run_with("{" + key + ", params.step = 2 }").err,
                   "must be a number in (0, 2)");

    REQUIRE(bench.run_with("{" + key + ", params = { coherence = 0.999999999999, sigma = 0.1 } }")
                .status == 0);
    // Every sample becomes an atom, so (L + 4) r has the mean 6 × 451 / 2.
    CHECK(bench.summary().at(0).at("multiplications") == "1353");

    bench.write("suite.toml",
                "dataset = { file = 'input.csv', target = 'y' }\nprotocol.skip = 100\n"
                "tuning.draws = 4\nalgorithm = { plugin = 'nlms', tune = true }");
    REQUIRE(bench.run({"--with", bench / name}).status == 0);
    const auto entry =
        results::from_json(bench.output("results.json"), "").datasets[0].entries.at(1);
    REQUIRE(entry.search);
    const auto draws = entry.search.value_or(results::Search()).draws;
    CHECK(draws.size() == 4);
    CHECK(std::get<double>(draws.at(0).values.at(1)) == 0.5 * entry.runs[0].scale.value_or(0));
    CHECK_CONTAINS(bench.output("report.html"), "--with=");
  }
}

TEST_CASE("a variance is scored in each language") {
  const Bench bench;
  bench.write("a.py",
              "class A:\n  def predict(self, u): return 0\n  def learn(self, u, d): pass\n"
              "  def predict_variance(self, u): return 0.25\n");
  bench.write("a.m",
              "classdef a < handle\nmethods\nfunction [y, variance] = evaluate(o, x)\n"
              "y = 0; variance = 0.25;\nend\nfunction train(o, x, d), end\nend\nend\n");
  REQUIRE(bench.run_with(fmt::format("{}, {}", python_a, matlab_a)).status == 0);
  const std::vector<CsvRow> rows = read_csv(bench / "input.csv");
  double inside = 0;
  for (std::size_t n = 100; n < rows.size(); ++n)
    inside += std::abs(std::stod(rows[n].at("y"))) < 1.959964 * 0.5 ? 1 : 0;
  for (const CsvRow& row : bench.summary())
    CHECK(std::stod(row.at("coverage")) == about(inside / 350));
}

TEST_CASE("two files of one name are kept apart") {
  const Bench bench;
  bench.write_python("return 0");
  bench.write("old/a.py", bench.read("a.py"));
  bench.write_python("return 1");
  REQUIRE(bench.run_with("{ python = 'a.py:A' }, { python = 'old/a.py:A' }").status == 0);
  CHECK(bench.summary().at(1).at("plugin") == "old/a.py:A");
  CHECK(bench.summary().at(0).at("rmse") != bench.summary().at(1).at("rmse"));
}

TEST_CASE("a default of n that is replaced, and a keyword that cannot be checked, get a note") {
  const Bench bench;
  const std::string methods =
      "\n  def predict(self, u): return self.n\n  def learn(self, u, d): pass";
  bench.write("a.py", "class A:\n  def __init__(self, n=7, **more): self.n, self.more = n, more" +
                          methods + "\nclass B:\n  def __init__(self, dimension, n=7): self.n = n" +
                          methods);
  const Finished run = bench.run_with(
      "{ python = 'a.py:A', params.stpe = 1 }, { python = 'a.py:B' }", {"--save-predictions"});
  CHECK_CONTAINS(run.out, "a.py:A is given the number of inputs as n");
  CHECK_CONTAINS(run.out, "does not name stpe");
  CHECK(bench.predictions("a.py:A").at(0) == 2);
  CHECK(bench.predictions("a.py:B").at(0) == 7);
}

TEST_CASE("a MATLAB class has its parent's parameters, however the two are written") {
  const Bench bench;
  bench.write("child.m",
              "%{\r\nA title\r\nproperties\r\n%}\r\nclassdef child < growing\r\n properties\r\n"
              "  form = '%d'; seed = 1, last = 2; % ending\r\n end\r\nend\r\n");
  const std::string described = bench.kafbench({"describe", "child.m"}).out;
  for (const char* part : {"child.m: A title", "form = \"%d\"", "last = 2", "kernelpar = 1"})
    CHECK_CONTAINS(described, part);
}
