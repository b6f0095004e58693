// What `data show` makes of complex files, and of suites with complex constants.
#include <fmt/format.h>

#include <datasets/readers.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"
#include "table_text.hpp"

using namespace kafbench::test;

namespace {

Finished show_system(const Scratch& scratch, const std::string& keys) {
  const std::string suite = "[dataset]\nsamples = 30\ninputs = ['x']\ntarget = 'y'\n" + keys;
  return run_kafbench({"data", "show", scratch.write("s.toml", suite), "--csv", "-"});
}

}  // namespace

TEST_CASE("data show gives the magnitudes of a complex column, and writes it with all its digits") {
  const Scratch scratch;
  const std::string file =
      scratch.write("f.csv", "t,x\n3+4i,1\nNA,2\n(-0.123456789-0j),3\n5-12i,4\n");
  const std::string shown = run_kafbench({"data", "show", file}).out;
  for (const char* part : {" 0.12346 ", " 13 ", " 3+4j ", " 5-12j", "are magnitudes: t."})
    CHECK_CONTAINS(shown, part);
  CHECK(run_kafbench({"data", "show", file, "--csv", "-"}).out ==
        "t,x\n3+4j,1\nNaN,2\n-0.123456789-0j,3\n5-12j,4\n");
}

TEST_CASE("a constant may be complex, as text or in a file") {
  const Scratch scratch;
  scratch.write("taps.txt", "(0.5+1j)\n(0-2j)\n");
  const Finished run = show_system(scratch, R"-(
      constants = { g = "1-2j", h = [2, "3i"], f = { file = "taps.txt" } }
      equations = ["x = n", "z = g + h[0]*h[1] + f[0] + f[1]", "y = n + abs(z)"])-");
  REQUIRE_MESSAGE(run.status == 0, run.err);
  CHECK(numbers_text(kafbench::datasets::read_table(run.out, "out").columns[1])
            .starts_with("1.5+3j 1.5+3j"));
}

TEST_CASE("a complex number is refused where a real one is needed, and so is a misspelt one") {
  const Scratch scratch;
  const std::string equations = "equations = ['x = n', 'y = n + real(g)']\n";
  CHECK_CONTAINS(show_system(scratch, equations + "constants = { g = '1-2k' }").err,
                 R"(g must be a number, or a complex one such as "1-2j")");
  CHECK_CONTAINS(
      show_system(scratch, equations + "constants = { g = 1 }\ninitial = { y = ['1-2j'] }").err,
      "y must be a");
}
