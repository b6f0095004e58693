// The commands, with test files, files side by side, lists from files and files of algorithms.
#include <fmt/format.h>

#include <datasets/files.hpp>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;

namespace {

// A user's folder, in which the commands run.
class Lab : public Scratch {
 public:
  // y = 2 x(n − 1), in which x is uniform on [0, 1].
  Lab() {
    double last = 0;
    const std::string all = make_csv("x,y", 260, [&](std::size_t, kafbench::base::Random& random) {
      const double x = random.uniform();
      return fmt::format("{},{}", x, 2 * std::exchange(last, x));
    });
    std::size_t cut = 0;
    for (int line = 0; line <= 200; ++line) cut = all.find('\n', cut) + 1;
    write("lab/train.csv", all.substr(0, cut));
    write("lab/test.csv", "x,y\n" + all.substr(cut));
  }

  // NOLINTNEXTLINE(modernize-use-nodiscard)
  Finished kafbench(std::vector<std::string> words, const std::string& input = "") const {
    words.insert(words.begin(),
                 {"env", "-C", path(), "KAFBENCH_CACHE=" + (path() / "cache").string(),
                  build_directory() / "bin/kafbench"});
    return run_program(words, input);
  }

  // NOLINTNEXTLINE(modernize-use-nodiscard)
  Finished run(const std::string& name, const std::string& suite,
               std::vector<std::string> options = {}) const {
    write(name + ".toml", suite);
    options.insert(options.begin(), {"run", name + ".toml", "--out", name});
    return kafbench(options);
  }

  [[nodiscard]] std::string read(const std::string& name) const {
    return kafbench::datasets::read_bytes(path() / name);
  }

  [[nodiscard]] std::map<std::string, std::string> scores(const std::string& folder) const {
    std::map<std::string, std::string> all;
    for (const CsvRow& row : read_csv(path() / folder / "summary.csv"))
      all[row.at("label")] = row.at("rmse");
    return all;
  }
};

std::string holdout_of(const std::string& plugin, const std::string& keys) {
  return "protocol.kind = 'holdout'\nalgorithm.plugin = '" + plugin +
         "'\n[dataset]\nfile = 'lab/train.csv'\ninputs = ['x']\nembedding = 2\ntarget = 'y'\n" +
         keys;
}

constexpr const char* listed_system =
    "[dataset]\nsamples = 100\nconstants.h.file = 'lab/h.txt'\ntarget = 'd'\n"
    "equations = ['x = normal(0, 1)', 'd = h[0]*x + h[1]*x[n-1]']\n";

}  // namespace

TEST_CASE("compare --test chooses on one file and scores on the other, as its saved suite does") {
  const Lab lab;
  const auto compare = [&](const std::string& test) {
    return lab.kafbench({"compare", "lab/train.csv", "--target", "y", "--test", test, "--out",
                         "first", "--save-predictions", "--save-suite", "suites/s.toml"});
  };
  const Finished first = compare("lab/test.csv");
  REQUIRE_MESSAGE(first.status == 0, first.err);
  const auto scores = lab.scores("first");
  CHECK(std::stod(scores.at("RLS (linear)")) < 0.01);
  const std::vector<CsvRow> test = read_csv(lab / "lab/test.csv");
  std::size_t scored = 0;
  for (const CsvRow& row : read_csv(lab / "first/predictions.csv")) {
    if (row.at("label") != "RLS (linear)" || row.at("scored") == "0") continue;
    CHECK(row.at("target") == test.at(std::stoul(row.at("row"))).at("y"));
    ++scored;
  }
  CHECK(scored >= 50);
  CHECK(scored < 60);
  CHECK_CONTAINS(lab.read("first/report.html"), "The test set is test.csv");
  REQUIRE(lab.kafbench({"run", "suites/s.toml", "--out", "again", "--no-cache"}).status == 0);
  CHECK(lab.scores("again") == scores);

  const std::string suite = lab.read("suites/s.toml");
  lab.write("lab/test.csv", counting_csv(60));
  compare("lab/test.csv");
  CHECK(lab.read("suites/s.toml") == suite);
  CHECK(lab.scores("first") != scores);
}

TEST_CASE("compare --test refuses what cannot go with it") {
  const Lab lab;
  lab.write("other.csv", "a,y\n1,2\n3,4\n5,6\n7,8\n");
  for (const auto& [options, cause] : std::map<std::vector<std::string>, std::string>{
           {{"--test", "other.csv"}, "other.csv has no column \"x\""},
           {{"--test", "none.csv"}, "none.csv"},
           {{"--test", ""}, "names no file"},
           {{"--test", "lab/test.csv", "--skip", "20"}, "--skip"},
           {{"--test", "lab/test.csv", "--save-suite", "lab/test.csv"}, "the test file itself"}}) {
    std::vector<std::string> words{"compare", "lab/train.csv", "--target", "y"};
    words.insert(words.end(), options.begin(), options.end());
    const Finished refused = lab.kafbench(words);
    CHECK(refused.status == 2);
    CHECK_CONTAINS(refused.err, cause);
  }
}

TEST_CASE("results merge only if they have the same test set and rows") {
  const Lab lab;
  const std::string keys = "test_file = 'lab/test.csv'\n";
  lab.run("a", holdout_of("rls", keys + "rows = [0, 99]"));
  const auto merged_with = [&](const std::string& other) {
    lab.run("b", holdout_of("nlms", other));
    return lab.kafbench({"report", "a", "b", "--out", "both"});
  };
  CHECK(merged_with(keys + "rows = [0, 99]").status == 0);
  CHECK_CONTAINS(merged_with(keys + "rows = [100, 199]").err,
                 "the rows are 100 to 199, not 0 to 99");
  CHECK_CONTAINS(merged_with("rows = [0, 99]\ntest_rows = [100, 159]").err,
                 "the test file is unset");
  lab.write("lab/test.csv", counting_csv(60));
  CHECK_CONTAINS(merged_with(keys + "rows = [0, 99]").err, "the test file is one with SHA-256");
}

TEST_CASE("the cache and a merge notice when the file of a list changes") {
  const Lab lab;
  const std::string rls = std::string("algorithm.plugin = 'rls'\n") + listed_system;
  lab.write("lab/h.txt", "1\n0.5\n");
  lab.run("a", rls);
  CHECK_CONTAINS(lab.run("a", rls).err, "1 of 1 trials came from the cache");
  lab.write("lab/h.txt", "1\n0.25\n");
  CHECK(lab.run("b", rls).err.find("from the cache") == std::string::npos);
  CHECK(std::stod(lab.scores("b").at("rls")) < std::stod(lab.scores("a").at("rls")));
  CHECK_CONTAINS(lab.kafbench({"report", "a", "b", "--out", "both"}).err,
                 "the numbers in d differ");
}

TEST_CASE("publish shows the folder of no test file, list or file side by side") {
  const Lab lab;
  lab.write("secret/h.txt", "1\n0.5\n");
  lab.write("secret/u.csv", counting_csv(30));
  lab.write("secret/v.csv", counting_csv(20));
  lab.write("secret/mine.toml", "algorithm.plugin = 'nlms'");
  const Finished run = lab.run("a", R"(
      protocol.kind = 'holdout'
      algorithm.plugin = 'rls'
      [dataset]
      file = { u = 'secret/u.csv' }
      test_file = { u = 'secret/v.csv' }
      constants = { h = { file = 'secret/h.txt' } }
      equations = ['d = h[1]*u_x']
      target = 'd')",
                               {"--with", lab / "secret/mine.toml"});
  REQUIRE_MESSAGE(run.status == 0, run.err);
  REQUIRE(lab.kafbench({"publish", "a", "--site", "site"}).status == 0);
  std::string site;
  for (const auto& file : std::filesystem::recursive_directory_iterator(lab / "site")) {
    if (file.is_regular_file()) site += kafbench::datasets::read_bytes(file);
  }
  CHECK((site.find("h.txt") != std::string::npos));
  CHECK((site.find("secret") == std::string::npos));
}

TEST_CASE("a model of files side by side streams rows with their keys") {
  const Lab lab;
  lab.write("u.txt",
            make_csv("volts", 60, [](std::size_t n, auto&) { return fmt::to_string(n % 7); }));
  lab.write("d.txt",
            make_csv("amps", 60, [](std::size_t n, auto&) { return fmt::to_string(n % 7 * 3); }));
  const Finished run = lab.run("a",
                               "algorithm.plugin = 'rls'\n[dataset]\ntarget = 'd'\n"
                               "file = { u = 'u.txt', d = 'd.txt' }\nrows = [10, 59]",
                               {"--save-model", "m.model"});
  REQUIRE_MESSAGE(run.status == 0, run.err);
  const Finished streamed = lab.kafbench({"stream", "--load", "m.model"}, "d,u\n12,4\n");
  REQUIRE_MESSAGE(streamed.status == 0, streamed.err);
  CHECK(std::stod(streamed.out) == about(12, 0.01));
}

TEST_CASE("data show describes the test set apart") {
  const Lab lab;
  lab.write("s.toml", holdout_of("rls", "test_file = 'lab/test.csv'\ntest_rows = [10, 39]"));
  const std::string shown = lab.kafbench({"data", "show", "s.toml"}).out;
  CHECK_CONTAINS(shown, "train: 200 rows");
  CHECK_CONTAINS(shown, "The test set is rows 10 to 39 of test.csv: 30 rows.");
}

TEST_CASE("--with a TOML file gives the numbers of its algorithms in the suite itself") {
  const Lab lab;
  const std::string mine =
      "[[algorithm]]\nplugin = 'knlms'\nlabel = 'Mine'\nembedding = 1\ntune.step = [0.1, 0.5]\n"
      "[[algorithm]]\nplugin = 'nlms'\nsweep.step = [0.25, 0.5]\n";
  lab.write("theirs/mine.toml", mine);
  const std::string suite =
      "dataset = { file = 'lab/train.csv', inputs = ['x'], embedding = 2, target = 'y' }\n"
      "[[algorithm]]\nplugin = 'rls'\n";
  const Finished whole = lab.run("whole", suite + mine);
  REQUIRE_MESSAGE(whole.status == 0, whole.err);
  REQUIRE(lab.run("added", suite, {"--with", "theirs/mine.toml", "--no-cache"}).status == 0);
  CHECK(lab.scores("added").size() == 4);
  CHECK(lab.scores("added") == lab.scores("whole"));
  CHECK_CONTAINS(lab.read("added/results.json"), "# label = \\\"Mine\\\"");
}

TEST_CASE("--with a whole suite takes its algorithms alone, and keeps their labels apart") {
  const Lab lab;
  lab.write("paper.toml", R"(
      dataset = { generator = 'lorenz', label = 'chaos' }
      [[algorithm]]
      plugin = 'nlms'
      label = 'Best'
      datasets = ['chaos']
      published = { rmse = 1, source = 'A paper' })");
  const Finished run = lab.run("a",
                               "dataset = { file = 'lab/train.csv', target = 'y' }\nalgorithm = { "
                               "plugin = 'rls', label = 'Best' }",
                               {"--with", "paper.toml"});
  REQUIRE_MESSAGE(run.status == 0, run.err);
  CHECK(lab.scores("a").contains("Best (paper)"));
  CHECK(run.out.find("A paper") == std::string::npos);
}

TEST_CASE("a fault in a file of algorithms is given with that file's line") {
  const Lab lab;
  for (const auto& [text, cause] : std::map<std::string, std::string>{
           {"[[algorithm]]\nplugin = 'nlms'\n\nparams.stpe = 1",
            "mine.toml:4: nlms has no parameter"},
           {"[[algorithm]]\nplugin = 'nlms'\n[[algoritm]]\nplugin = 'rls'", "mine.toml:3: "},
           {"\n[[algorithm]\n", "mine.toml:2"},
           {"title = 'none'", "has no [[algorithm]]"}}) {
    lab.write("mine.toml", text);
    for (const Finished& refused :
         {lab.run("a", holdout_of("rls", ""), {"--with", "mine.toml"}),
          lab.kafbench({"compare", "lab/train.csv", "--target", "y", "--with", "mine.toml"})}) {
      CHECK(refused.status == 2);
      CHECK_CONTAINS(refused.err, cause);
    }
  }
}
