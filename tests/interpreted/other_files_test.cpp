// Code that a further file names or feeds: --with FILE.toml, and lists from files.
#include "bench.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;

TEST_CASE("compare --with a TOML file finds its code from there, and so does the saved suite") {
  const Bench bench;
  bench.write("their code/level.py",
              "class Level:\n"
              "    def __init__(self, b=0.0, a=0.0, word=''): self.y = a - b + len(word)\n"
              "    def predict(self, u): return self.y\n"
              "    def learn(self, u, d): pass\n");
  bench.write_matlab("y = 2;");
  bench.write("their code/a.m", bench.read("a.m"));
  std::filesystem::remove(bench / "a.m");
  bench.write("their code/mine.toml", R"(
      [[algorithm]]
      python = 'level.py:Level'
      label = 'A "level"'
      params = { word = "it's\n\\two" }
      tune.b = { min = 0.1, max = 9.5 }
      tune.a = { min = 0.1, max = 9.5 }
      [[algorithm]]
      matlab = 'a.m')");
  const auto numbers = [&](const std::string& folder) {
    return bench.read(folder + "/predictions.csv");
  };
  const Finished first =
      bench.kafbench({"compare", "data.csv", "--target", "y", "--with", "their code/mine.toml",
                      "--save-suite", "kept/s.toml", "--out", "first", "--save-predictions"});
  REQUIRE_MESSAGE(first.status == 0, first.err);
  CHECK_CONTAINS(first.out, "A \"level\"");
  CHECK_CONTAINS(bench.read("kept/s.toml"), "matlab = \"../their code/a.m\"");
  std::filesystem::remove(bench / "their code/mine.toml");
  const Finished again =
      bench.kafbench({"run", "kept/s.toml", "--out", "again", "--save-predictions", "--no-cache"});
  REQUIRE_MESSAGE(again.status == 0, again.err);
  CHECK((numbers("again") == numbers("first")));
}

TEST_CASE("a dataset's function gets the numbers of a file, unless it takes the table itself") {
  const Bench bench;
  bench.write("h.txt", "3\n4\n");
  const auto run = [&](const std::string& level) {
    bench.write("system.py",
                "import numpy as np\n"
                "def make(h): return dict(x=np.arange(30.0), d=np.ones(30) * " +
                    level + ")\n");
    bench.write("suite.toml",
                "algorithm.plugin = 'mean'\n[dataset]\npython = 'system.py:make'\n"
                "constants.h.file = 'h.txt'\ntarget = 'd'");
    return bench.kafbench({"data", "show", "suite.toml", "--csv", "-"});
  };
  CHECK(parse_csv(run("np.linalg.norm(h)").out).at(0).at("d") == "5");
  CHECK(parse_csv(run("len(h['file'] * 2)").out).at(0).at("d") == "10");
  CHECK(parse_csv(run("h[1]").out).at(0).at("d") == "4");
}
