#include <base/atomic_file.hpp>
#include <datasets/files.hpp>
#include <results/json.hpp>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

std::string example_json() {
  return results::to_json(run_suite(R"(
      dataset = { generator = 'noisy-function', params.samples = 50 }
      reference = { label = 'Other', mse_db = -3 }
      [[algorithm]]
      plugin = 'l2-analytical'
      published = { rmse = 1, std = 0.5, source = 'Somewhere' }
      [[algorithm]]
      plugin = 'probe'
      params = { fault = 'nan', at = 20 })")
                              .results);
}

}  // namespace

TEST_CASE("a summary follows the definitions of its columns") {
  results::Entry entry{.runs = {{.outcome = {.mse = 1, .target_variance = 10}},
                                {.outcome = {.mse = 9, .target_variance = 30}}}};
  const results::Summary summary = results::summarize(entry);
  CHECK(summary.rmse == 2);
  CHECK(summary.rmse_std.value_or(0) == about(std::sqrt(2)));
  CHECK(summary.mse_db.value_or(0) == about(10 * std::log10(5)));
  CHECK(summary.nmse_db.value_or(0) == about(10 * std::log10(0.2)));

  entry.runs[1].outcome = {.status = results::Status::diverged, .cause = "NaN", .stopped_at = 7};
  CHECK_FALSE(results::summarize(entry).rmse);
  CHECK(results::summarize(entry).problem == "diverged at sample 7 of run 1: NaN");
}

TEST_CASE("results come back from their file unchanged") {
  const std::string json = example_json();
  CHECK(results::to_json(results::from_json(json, "r.json")) == json);
}

TEST_CASE("damaged or newer results are refused with the field") {
  const std::string json = example_json();
  const auto error = [](const std::string& text) {
    return error_of([&] { results::from_json(text, "r.json"); });
  };
  CHECK_CONTAINS(error(json.substr(0, 100)), "r.json: parse error");
  CHECK_CONTAINS(error("[]"), "r.json: format_version should be there");
  CHECK_CONTAINS(error(replaced(json, "\"format_version\":1", "\"format_version\":2")),
                 "upgrade kafbench");
  CHECK_CONTAINS(error(replaced(json, "\"scored\"", "\"lost\"")),
                 "datasets[0].algorithms[0].runs[0].scored should be there");
  CHECK_CONTAINS(error(replaced(json, "\"mse_curve\":[", "\"mse_curve\":[1,")),
                 "does not match bin_edges");
}

TEST_CASE("users' text stays text in CSV") {
  CHECK(results::csv_text("plain") == "plain");
  CHECK(results::csv_text("a,\"b\"\nc") == "\"a,\"\"b\"\"\nc\"");
  CHECK(results::csv_text("=1+1") == "'=1+1");
}

TEST_CASE("a file is replaced whole or not at all, and leaves nothing beside it") {
  const Scratch scratch;
  const std::string path = scratch.write("file", "old");
  const std::string large(200000, 'x');
  base::AtomicFile(path).write(large);
  CHECK(datasets::read_bytes(path) == "old");
  base::AtomicFile file(path);
  file.write(large);
  CHECK(datasets::read_bytes(path) == "old");
  file.commit();
  CHECK(datasets::read_bytes(path) == large);
  CHECK(std::distance(std::filesystem::directory_iterator(scratch.path()), {}) == 1);
}

TEST_CASE("replacing a file keeps its link and its permissions") {
  namespace fs = std::filesystem;
  const Scratch scratch;
  const std::string path = scratch.write("file", "old");
  fs::permissions(path, fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("file", scratch / "link");
  base::AtomicFile file(scratch / "link");
  file.write("new");
  file.commit();
  CHECK(datasets::read_bytes(path) == "new");
  CHECK(fs::status(path).permissions() == (fs::perms::owner_read | fs::perms::owner_write));
  CHECK_CONTAINS(error_of([&] { base::AtomicFile(scratch.path()); }), "is not a regular file");
}
