// Nothing of the user's is lost, whatever is in the way and whatever fails.
#include <fmt/format.h>

#include <datasets/files.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;
using kafbench::datasets::read_bytes;

namespace {

// A folder with data.csv and a suite on it.
class Desk : public Scratch {
 public:
  Desk() {
    write("data.csv", counting_csv(40));
    write_suite("data.csv");
  }

  void write_suite(const std::string& file) const {
    write("s.toml",
          fmt::format("dataset = {{ file = '{}', target = 'y' }}\nalgorithm.plugin = 'rls'", file));
  }

  // In the shell, where $k is the program.
  // NOLINTNEXTLINE(modernize-use-nodiscard)
  Finished shell(const std::string& command) const {
    return run_program({"env", "-C", path(), "k=" + (build_directory() / "bin/kafbench").string(),
                        "KAFBENCH_CACHE=" + (path() / "cache").string(), "bash", "-c", command});
  }

  [[nodiscard]] std::string read(const std::string& name) const {
    return read_bytes(path() / name);
  }
};

}  // namespace

TEST_CASE("a run neither removes nor replaces its input") {
  const Desk desk;
  desk.write("predictions.csv", counting_csv(40));
  desk.write_suite("predictions.csv");
  CHECK(desk.shell("$k run s.toml --out . && $k run s.toml --out .").status == 0);
  CHECK_CONTAINS(desk.shell("$k run s.toml --out . --save-predictions").err,
                 "is an input of this run");
  CHECK(desk.read("predictions.csv") == counting_csv(40));
}

TEST_CASE("a run keeps its own earlier predictions where they are its input") {
  const Desk desk;
  REQUIRE(desk.shell("$k run s.toml --out . --save-predictions").status == 0);
  desk.write("t.toml",
             "dataset = { file = 'predictions.csv', target = 'target', inputs = ['prediction'] "
             "}\nalgorithm.plugin = 'rls'");
  CHECK(desk.shell("$k run t.toml --out .").status == 0);
  CHECK(exists(desk / "predictions.csv"));
  CHECK_CONTAINS(desk.shell("$k run s.toml --out .").err, "removed predictions.csv");
}

TEST_CASE("no command replaces a file that kafbench did not write, or that has been edited") {
  for (const auto& [name, command] : {std::pair{"summary.csv", "run s.toml --out o"},
                                      {"results.json", "run s.toml --out o"},
                                      {"report.html", "report first --out o"},
                                      {"report.md", "report first --format markdown --out o"},
                                      {"latex/report.tex", "report first --format latex --out o"},
                                      {"summary.csv", "report first --format csv --out o"}}) {
    const Desk desk;
    const std::string file = std::string("o/") + name;
    REQUIRE(desk.shell("$k run s.toml --out first").status == 0);
    for (const bool was_ours : {false, true}) {
      if (was_ours) REQUIRE(desk.shell(fmt::format("rm {} && $k {}", file, command)).status == 0);
      desk.write(file, "mine");
      const Finished run = desk.shell(fmt::format("$k {}", command));
      CHECK(run.status == 2);
      CHECK_CONTAINS(run.err, file + (was_ours ? " has changed" : " was not written by kafbench"));
      CHECK(desk.read(file) == "mine");
    }
  }
}

TEST_CASE("in a folder without a record, a valid results.json is one") {
  const Desk desk;
  REQUIRE(desk.shell("$k run s.toml --out o --save-predictions && $k report o --format latex && rm "
                     "o/.kafbench-outputs")
              .status == 0);
  desk.write("o/report.md", "my notes");
  desk.write("data.csv", counting_csv(50));
  CHECK(desk.shell("$k run s.toml --out o && $k report o --format latex").status == 0);
  CHECK_FALSE(exists(desk / "o/predictions.csv"));
  CHECK(desk.shell("$k report o --format markdown").status == 2);
  CHECK(desk.read("o/report.md") == "my notes");
}

TEST_CASE("a site does not replace a title that it did not write") {
  const Desk desk;
  desk.write("site/reports/title.txt", "mine");
  CHECK(desk.shell("$k run s.toml --out o && $k publish o --site site --title New").status == 2);
  CHECK(desk.read("site/reports/title.txt") == "mine");
}

TEST_CASE("a stream whose answers are lost leaves its model as it was") {
  const Desk desk;
  REQUIRE(desk.shell("$k run s.toml --out o --save-model m").status == 0);
  const std::string before = desk.read("m");
  desk.write("few.csv", "41,410\n");
  desk.write("bad.csv", "41,410\nx,\n");
  desk.write("many.csv", counting_csv(30000));
  for (const char* ending : {"< few.csv > /dev/full", "< bad.csv > /dev/full",
                             "< many.csv > /dev/full", "< many.csv | head -1"}) {
    const Finished run =
        desk.shell(fmt::format("set -o pipefail; $k stream --load m --save m {}", ending));
    CHECK(run.status == 3);
    CHECK_CONTAINS(run.err, "send these rows again");
    CHECK(desk.read("m") == before);
  }
  CHECK(desk.shell("set -o pipefail; $k stream --load m < many.csv | head -1").status == 0);
}

TEST_CASE("every command checks its output, and a run saves no model after a failure") {
  const Desk desk;
  for (const char* command :
       {"run s.toml --out o --save-model m", "list", "describe rls", "licences", "--help",
        "data show data.csv", "data show data.csv --csv -", "report o --format markdown"}) {
    const Finished run = desk.shell(fmt::format("$k {} > /dev/full", command));
    CHECK(run.status == 3);
    CHECK_CONTAINS(run.err, "cannot write to standard output");
  }
  CHECK(exists(desk / "o/results.json"));
  CHECK_FALSE(exists(desk / "m"));
}

TEST_CASE(
    "a model that is being updated is not saved by another, under any name, but can be read") {
  const Desk desk;
  REQUIRE(desk.shell("$k run s.toml --out o --save-model m && ln -s m link && mkfifo rows answers")
              .status == 0);
  const Finished run = desk.shell(R"(
      $k stream --load m --save m < rows > answers & exec 5> rows 6< answers
      echo 41,410 >&5; read -r -u 6
      echo 42,420 | $k stream --load m --save link; echo "second $?"
      $k run s.toml --out o --save-model m; echo "run $?"
      echo 42, | $k stream --load m; echo "reader $?"
      kill -9 $!; wait
      echo 42,420 | $k stream --load m --save m; echo "later $?")");
  for (const char* line : {"second 2", "run 2", "reader 0", "later 0"})
    CHECK_CONTAINS(run.out, line);
  CHECK_CONTAINS(run.err, "another program is updating link");
  CHECK_FALSE(exists(desk / ".m.lock"));
}

TEST_CASE("a dash is standard input") {
  const Desk desk;
  CHECK_CONTAINS(desk.shell("cat data.csv | $k data show -").out, "40 rows");
  CHECK(desk.shell("$k compare - --target y < data.csv").status == 0);
}
