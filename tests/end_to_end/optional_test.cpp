#include <datasets/files.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"

using namespace kafbench::test;

namespace {

Finished run_without_downloads(const Scratch& scratch, const std::string& suite,
                               std::vector<std::string> options = {}) {
  options.insert(options.begin(), {"run", scratch.write("suite.toml", suite), "--out",
                                   scratch.path(), "--data-dir", scratch / "empty"});
  return run_kafbench(options);
}

}  // namespace

TEST_CASE("what is optional and missing is left out, and both the terminal and the report say so") {
  const Scratch scratch;
  const Finished run = run_without_downloads(scratch, R"(
      version = 3
      claim = { text = 'Less', algorithm = 'mean', beats = 'absent', dataset = 'noisy-function' }
      dataset = [{ name = 'lorenz', optional = true, category = '<a>' },
                 { generator = 'lorenz', params.samples = 200, category = '<a>' },
                 { generator = 'noisy-function', params.samples = 200, category = 'b' }]
      algorithm = [{ plugin = 'mean' }, { plugin = 'absent', optional = true },
                   { python = 'absent:Absent', optional = true }])",
                                             {"--with", "Mine=rls"});
  REQUIRE_MESSAGE(run.status == 0, run.err);
  const std::string page = kafbench::datasets::read_bytes(scratch / "report.html");
  for (const std::string& text : {run.out, page}) {
    for (const char* part :
         {"suite, version 3 (2 of 3 datasets)", "Mine is 1st of 2", "3 datasets is not downloaded",
          "as optional: absent.", "for want of absent: Less", "as optional: absent:Absent."})
      CHECK_CONTAINS(text, part);
  }
  CHECK_CONTAINS(page, "&lt;a&gt;</th>");
  CHECK(read_csv(scratch / "summary.csv").size() == 4);
}

TEST_CASE("with nothing left to run, the error says how to get the data") {
  const Finished run = run_without_downloads(
      Scratch(), "dataset = { name = 'lorenz', optional = true }\nalgorithm.plugin = 'mean'");
  CHECK(run.status == 2);
  CHECK_CONTAINS(run.err, "kafbench data fetch lorenz");
}

TEST_CASE("a suite's default inputs keep a counter, and a note names it") {
  const Scratch scratch;
  scratch.write("data.csv", "id,x,y\n1,4,2\n2,1,7\n3,9,1\n4,2,8\n5,5,5\n");
  const Finished run = run_without_downloads(
      scratch, "dataset = { file = 'data.csv', target = 'y' }\nalgorithm.plugin = 'mean'");
  CHECK_CONTAINS(run.out, "Predicts y from id, x.");
  CHECK_CONTAINS(run.out, "only count or label the rows: id.");
}
