#include <fmt/format.h>

#include <results/json.hpp>
#include <sstream>

#include "bench.hpp"

using namespace kafbench;
using namespace kafbench::test;

TEST_CASE(
    "a Python model that is saved and loaded goes on as an unbroken one, generators and all") {
  const Bench bench;
  bench.write_python("return self.n * self.step + np.random.rand() + len(self.extra)");
  const std::string rows = bench.read("input.csv");
  const std::size_t cut = rows.find('\n', 500) + 1;
  const std::vector<std::string> start{"stream", "a.py:A", "--set=step=0.001", "--set=extra=word",
                                       "--save=m"};
  const std::string whole = bench.kafbench(start, rows).out;
  const Finished first = bench.kafbench(start, rows.substr(0, cut));
  CHECK_CONTAINS(first.err, "runs code when it is loaded");
  const Finished second = bench.kafbench({"stream", "a.py:A", "--load=m"}, rows.substr(cut));
  CHECK(second.status == 0);
  CHECK((first.out + second.out == whole));
  CHECK_CONTAINS(bench.kafbench({"stream", "a.py:A", "--load=m", "--set=extra=other"}).err,
                 R"(its extra is "word")");
}

TEST_CASE("a model that cannot be saved streams, and says why before it learns") {
  const Bench bench;
  bench.write_python("return 0", "self.extra = lambda: 0");
  for (const auto& [name, reason] :
       {std::pair{"a.py:A", "does not pickle"}, {"growing.m", "Octave cannot save an object"}}) {
    CHECK(bench.kafbench({"stream", name}, "1,0\n1,0\n").out == "0\n0\n");
    const Finished refused = bench.kafbench({"stream", name, "--save=m"}, "1,0\n1,0\n");
    CHECK(refused.status == 2);
    CHECK(refused.out.empty());
    CHECK_CONTAINS(refused.err, reason);
  }
}

TEST_CASE("a stored Python model goes on as it did when it was saved") {
  const Bench bench;
  const auto folder = source_directory() / "tests/stored/models-1-python";
  const std::vector<CsvRow> rows = read_csv(folder / "continued.csv");
  std::string input;
  std::vector<double> expected;
  for (const CsvRow& row : rows) {
    input += fmt::format("{},{},{}\n", row.at("x1"), row.at("x2"), row.at("y"));
    expected.push_back(std::stod(row.at("klms")));
  }
  std::istringstream printed(
      bench.kafbench({"stream", "klms.py:Klms", "--load", folder / "klms.model"}, input).out);
  CHECK(largest_difference(std::vector<double>{std::istream_iterator<double>(printed), {}},
                           expected) < 1e-8);
}

TEST_CASE("check-plugin passes a sound class, and finds one whose predict changes it") {
  const Bench bench;
  CHECK(bench.kafbench({"check-plugin", "padasip.filters:FilterNLMS", "--set=mu=0.5"}).status == 0);
  bench.write_python("self.step += 0.001; return self.step");
  bench.write_matlab("o.step = o.step + 0.001; y = o.step;");
  for (const char* name : {"a.py:A", "a.m"}) {
    const Finished check = bench.kafbench({"check-plugin", name});
    CHECK(check.status == 1);
    CHECK_CONTAINS(check.out, "FAILED   predict");
    CHECK_CONTAINS(check.out, "1 of 8 checks failed");
  }
  CHECK(eventually([&] { return bench.interpreters() == 0; }));
}

TEST_CASE("compare --with writes a suite that finds the file from its own folder") {
  const Bench bench;
  REQUIRE(bench
              .kafbench({"compare", "input.csv", "--target=y", "--with=klms.py:Klms",
                         "--with=growing.m", "--with=padasip.filters:FilterNLMS",
                         "--save-suite=new/s.toml"})
              .status == 0);
  CHECK_CONTAINS(bench.read("new/s.toml"), R"(python = "../klms.py:Klms")");
  REQUIRE(bench.kafbench({"run", "new/s.toml"}).status == 0);
  CHECK(read_csv(bench / "out/s/summary.csv").back().at("rmse") ==
        read_csv(bench / "out/input/summary.csv").back().at("rmse"));
}

TEST_CASE("an interpreted time is marked and off the front, and a report runs no code") {
  const Bench bench;
  bench.write_python("return 0", "pass", "open('ran', 'w')");
  REQUIRE(bench
              .run_with("{ plugin = 'mean' }, { python = 'klms.py' }, { python = 'a.py:A', "
                        "params.extra = '/home/ann/secret/w.npy' }")
              .status == 0);
  REQUIRE(std::filesystem::remove(bench / "ran"));
  // However fast and accurate it is made out to be.
  results::Results stored = results::from_json(bench.output("results.json"), "");
  stored.datasets[0].entries[1].runs[0].outcome.ns_per_sample = 0.001;
  stored.datasets[0].entries[0].runs[0].outcome.ns_per_sample = 77;
  bench.write("run/results.json", results::to_json(stored));
  REQUIRE(bench.kafbench({"report", "run", "--format=markdown"}).status == 0);
  const std::string report = bench.read("run/report.md");
  CHECK_CONTAINS(report, "* 77 ns");
  CHECK_CONTAINS(report, "| 0 ns † |");
  REQUIRE(bench.kafbench({"publish", "run", "--site=site"}).status == 0);
  CHECK(run_program({"grep", "-r", "-e", "secret", "-e", bench.path(), bench / "site"}).status ==
        1);
  CHECK_FALSE(std::filesystem::exists(bench / "ran"));
}

TEST_CASE("the shipped suite ranks Python's learners beside ours") {
  const Bench bench;
  // One short run and two draws of each, since the whole takes minutes.
  std::filesystem::copy(source_directory() / "suites/python_peers.py", bench.path());
  std::string suite = bench.read(source_directory() / "suites/python-peers.toml");
  for (const auto& [from, to] : {std::pair<std::string, std::string>{"runs = 3", "runs = 1"},
                                 {"draws = 12", "draws = 2"},
                                 {"samples = 3000", "samples = 700"},
                                 {"samples = 3000", "samples = 700"}})
    suite.replace(suite.find(from), from.size(), to);
  bench.write("suite.toml", suite);
  CHECK(bench.run().status == 0);
  CHECK(bench.summary().size() == 22);
}
