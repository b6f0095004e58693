#include <datasets/files.hpp>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;
using kafbench::datasets::read_bytes;

namespace {

// Runs one algorithm on a file that the suite names by its whole path. Returns the run's folder.
std::string run_alone(const Scratch& scratch, const std::string& plugin,
                      const std::string& keys = "") {
  const std::string data = scratch.write("private folder/data.csv", counting_csv(50));
  std::string out = scratch / plugin;
  const std::string suite = "# from " + scratch.path().string() + "/notes.txt\ntitle = '<b>" +
                            plugin + "'\ndataset = { file = '" + data +
                            "', target = 'y' }\nalgorithm.plugin = '" + plugin + "'\n" + keys;
  REQUIRE(run_kafbench({"run", scratch.write("private folder/suite.toml", suite), "--out", out})
              .status == 0);
  return out;
}

}  // namespace

TEST_CASE("report merges runs into a new folder, and refuses those that differ") {
  const Scratch scratch;
  const std::string first = run_alone(scratch, "mean");
  const std::string second = run_alone(scratch, "persistence");
  for (int again = 0; again < 2; ++again)
    CHECK(run_kafbench({"report", first, second, "--out", scratch / "both"}).status == 0);
  const auto rows = read_csv(scratch / "both/summary.csv");
  CHECK(rows.at(0).at("rmse") == read_csv(first + "/summary.csv").at(0).at("rmse"));
  CHECK(rows.at(1).at("verdict") == "best");
  CHECK_CONTAINS(run_kafbench({"report", scratch / "both", "--format", "markdown"}).out,
                 "| 1 | persistence |");
  CHECK(run_kafbench({"report", scratch / "both", "--format", "latex"}).status == 0);
  CHECK(std::filesystem::exists(scratch / "both/latex/dataset-1-errors.dat"));

  const std::string third = run_alone(scratch, "rls", "protocol.skip = 7");
  const Finished refused = run_kafbench({"report", first, third, "--out", scratch / "none"});
  CHECK(refused.status == 2);
  CHECK_CONTAINS(refused.err,
                 third + " cannot be compared with " + first + ": on \"data\", skip is 7, not 0");
  CHECK_FALSE(std::filesystem::exists(scratch / "none"));
  CHECK_CONTAINS(run_kafbench({"report", first, second, "--out", third}).err, "would replace");
}

TEST_CASE("publish keeps earlier reports, ranks them together, and shows no local path") {
  namespace fs = std::filesystem;
  const Scratch scratch;
  const fs::path site = scratch / "site";
  CHECK(run_kafbench(
            {"publish", run_alone(scratch, "mean"), "--site", site, "--title", "Ours & theirs"})
            .status == 0);
  fs::remove_all(scratch / "mean");
  const std::string second = run_alone(scratch, "persistence");
  for (int again = 0; again < 2; ++again)
    CHECK(run_kafbench({"publish", second, "--site", site}).status == 0);

  const std::string index = read_bytes(site / "index.html");
  CHECK_CONTAINS(index, "<h1>Ours &amp; theirs</h1>");
  CHECK_CONTAINS(index, "persistence has the lowest RMSE, 10.00. mean");
  CHECK(index.find("<b>") == std::string::npos);
  CHECK(fs::exists(site / ".nojekyll"));
  int reports = 0;
  for (const auto& file : fs::recursive_directory_iterator(site)) {
    if (!file.is_regular_file()) continue;
    CAPTURE(file.path());
    const std::string content = read_bytes(file);
    CHECK(content.find(scratch.path().filename()) == std::string::npos);
    CHECK(content.find("private folder") == std::string::npos);
    if (file.path().filename() != "results.json") continue;
    ++reports;
    CHECK_CONTAINS(index, "href=\"" + fs::relative(file.path().parent_path(), site).string() +
                              "/index.html\"");
    CHECK(run_kafbench({"report", file.path(), second, "--out", scratch / "both"}).status == 0);
  }
  CHECK(reports == 2);
}

TEST_CASE("publish does not replace an index that it did not write") {
  const Scratch scratch;
  const std::string index = scratch.write("site/index.html", "mine");
  CHECK(run_kafbench({"publish", run_alone(scratch, "mean"), "--site", scratch / "site"}).status ==
        2);
  CHECK(read_bytes(index) == "mine");
}

TEST_CASE("publishing never switches a Jekyll site off") {
  const Scratch scratch;
  const std::string run = run_alone(scratch, "mean");
  scratch.write("site/_config.yml", "theme: minima");
  const Finished refused = run_kafbench({"publish", run, "--site", scratch / "site"});
  CHECK(refused.status == 2);
  CHECK_CONTAINS(refused.err, "holds a Jekyll site, for it has _config.yml");
  CHECK(std::distance(std::filesystem::directory_iterator(scratch / "site"), {}) == 1);

  scratch.write("docs/guide/page.md", "# A page");
  CHECK(run_kafbench({"publish", run, "--site", scratch / "docs"}).status == 0);
  CHECK_FALSE(std::filesystem::exists(scratch / "docs/.nojekyll"));
}
