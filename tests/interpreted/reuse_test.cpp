// What is kept from one trial or run to the next: interpreters, and the cache.
#include <fmt/format.h>

#include <algorithm>

#include "bench.hpp"

using namespace kafbench::test;

TEST_CASE("an interpreter starts once for each worker, and once to be described") {
  const Bench bench;
  bench.write_python("return 0", "if self.n == 50 and self.step > 1: raise RuntimeError()",
                     "print('started', file=open('starts', 'a'))");
  bench.write(
      "suite.toml",
      "dataset = { file = 'input.csv', target = 'y' }\nprotocol = { skip = 100, runs = 3 }\n"
      "algorithm = { python = 'a.py:A', tune.step = { min = 0.1, max = 2 } }");
  REQUIRE(bench.run({"--jobs=2"}).status == 0);
  CHECK(bench.cached_trials() > 200);
  CHECK(std::ranges::count(bench.read("starts"), '\n') <= 3);
}

TEST_CASE("editing a helper reruns that algorithm alone, and the run names the files") {
  const Bench bench;
  bench.write("helper.py", "def level():\n    return 0.1\n");
  bench.write("late.py", "SHIFT = 0\n");
  bench.write("table.txt", "0\n");
  bench.write("config.py", "X = 0\n");
  bench.write_python("return helper.level() + TABLE + (self.extra or 0)",
                     "if self.n == 200: import late; self.extra = late.SHIFT",
                     "import helper; import runpy; TABLE = float(open('table.txt').read()) + "
                     "runpy.run_path('config.py')['X']");
  bench.write("private/level.m", "function y = level()\n  y = feval(['part_', 'one']);\nend\n");
  bench.write("part_one.m", "function y = part_one()\n  y = 0.1;\nend\n");
  bench.write_matlab("y = level();  % unlike growing");
  const auto run = [&] {
    return bench.run_with(fmt::format("{}, {}, {{ python = 'klms.py' }}", python_a, matlab_a)).err;
  };
  const std::string first = run();
  for (const char* file : {"a.py", "helper.py", "late.py", "a.m", "private/level.m", "part_one.m"})
    CHECK_CONTAINS(first, bench / file);
  bench.write("growing.m", "% edited");
  CHECK_CONTAINS(run(), "3 of 3 trials came from the cache");

  for (const auto& [file, text, row] :
       {std::tuple{"helper.py", "def level():\n    return 0.2\n", 0},
        {"late.py", "SHIFT = 1\n", 0},
        {"config.py", "X = 1\n", 0},
        {"table.txt", "1\n", 0},
        {"part_one.m", "function y = part_one()\n  y = 0.2;\nend\n", 1}}) {
    const auto shown = file;
    CAPTURE(shown);
    const std::string before = bench.summary().at(row).at("rmse");
    bench.write(file, text);
    CHECK_CONTAINS(run(), "2 of 3 trials came from the cache");
    CHECK(bench.summary().at(row).at("rmse") != before);
  }
}

TEST_CASE("another version of a package reruns Python's trials") {
  const Bench bench;
  bench.write("thing-1.0.dist-info/METADATA", "");
  bench.run_with("{ python = 'klms.py' }");
  std::filesystem::rename(bench / "thing-1.0.dist-info", bench / "thing-1.1.dist-info");
  bench.run();
  CHECK(bench.cached_trials() == 2);
}

TEST_CASE("a trial that loads a file which nothing foretold is not cached") {
  const Bench bench;
  bench.write("hidden.py", "");
  bench.write_python("return 0", "if self.n == 200: __import__('hid' + 'den')");
  CHECK(bench.run_with(python_a).status == 0);
  CHECK(bench.cached_trials() == 0);
}

TEST_CASE("values that are not numbers are told apart in the cache") {
  const Bench bench;
  bench.write_python("return len(self.extra) / 9");
  bench.run_with("{ python = 'a.py:A', params.extra = 'x' }");
  const std::string before = bench.summary().at(0).at("rmse");
  bench.run_with("{ python = 'a.py:A', params.extra = 'xyz' }");
  CHECK(bench.summary().at(0).at("rmse") != before);
}
