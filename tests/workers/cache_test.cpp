#include <fmt/format.h>

#include <csignal>
#include <fstream>
#include <workers/cache_lease.hpp>

#include "support/checks.hpp"
#include "support/project.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;

namespace {

std::string suite_with(const std::string& more, const std::string& keys = "") {
  return keys +
         "\ndataset = { file = 'data.csv', target = 'y' }\nprotocol = { runs = 3, skip = 10 }\n"
         "algorithm = [{ plugin = 'knlms' }, { plugin = 'unruly' }" +
         more + "]";
}

std::string from_cache(std::size_t found, std::size_t total) {
  return fmt::format("{} of {} trials came from the cache\n", found, total);
}

std::vector<std::filesystem::path> entries_of(const Project& project) {
  std::vector<std::filesystem::path> entries;
  for (const auto& file : std::filesystem::recursive_directory_iterator(project / "cache")) {
    if (file.is_regular_file() && file.path().filename() != "tally") entries.push_back(file);
  }
  return entries;
}

// One trial, whose entry has 400 kB of predictions. So two fit in the least size, and three do not.
std::string large_suite(int seed) {
  return fmt::format(
      "seed = {}\ndataset = {{ samples = 25000, equations = ['x = normal(0, 1)', 'y = x'], inputs "
      "= ['x'], target = 'y' }}\n"
      "protocol.runs = 1\nalgorithm = [{{ plugin = 'nlms' }}]",
      seed);
}

std::string run_large(const Project& project, int seed, const char* size = "1M") {
  project.write("suite.toml", large_suite(seed));
  return project.run({"--save-predictions", "--cache-size", size}).err;
}

}  // namespace

TEST_CASE("one worker, two, a killed and resumed run, and two runs at once give the same numbers") {
  const Project project(varied_suite);
  REQUIRE(project.run({"--jobs", "1", "--no-cache", "--save-predictions"}).status == 0);
  const std::string expected = project.numbers();
  CHECK(project.cached_trials() == 0);
  project.run({"--jobs", "2", "--no-cache", "--save-predictions"});
  CHECK((project.numbers() == expected));

  std::filesystem::remove_all(project.command()[4]);
  Running killed(project.command({"--jobs", "2", "--save-predictions"}));
  REQUIRE(eventually([&] { return project.cached_trials() > 100; }));
  killed.signal(SIGKILL);
  REQUIRE(killed.wait().status == 128 + SIGKILL);
  REQUIRE(eventually([&] { return project.processes() == 0; }));
  const std::size_t kept = project.cached_trials();
  const std::size_t used = std::stoul(project.run({"--save-predictions"}).err);
  CHECK(used + 2 >= kept);  // each worker may have been writing one
  CHECK((project.numbers() == expected));

  const Project other(varied_suite);
  std::filesystem::remove_all(project / "cache/trials");
  std::filesystem::create_directory_symlink(project / "cache", other / "cache");
  Running first(project.command({"--save-predictions"}));
  CHECK(other.run({"--save-predictions"}).status == 0);
  CHECK(first.wait().status == 0);
  CHECK((project.numbers() == expected));
  CHECK((other.numbers() == expected));
}

TEST_CASE("a run does only the trials that a change affects") {
  const Project project(suite_with(""));
  CHECK(project.run().err == "");
  CHECK(project.run().err == from_cache(6, 6));
  project.write("suite.toml", suite_with(", { plugin = 'nlms' }", "title = 'Renamed'"));
  CHECK(project.run().err == from_cache(6, 9));

  std::ofstream(project / "plugins/unruly.so", std::ios::app) << "rebuilt";
  CHECK(project.run().err == from_cache(6, 9));
  project.write("suite.toml", suite_with(", { plugin = 'nlms', params.step = 0.01 }"));
  CHECK(project.run().err == from_cache(6, 9));
  CHECK(project.run({"--instruction-set", "portable"}).err == from_cache(3, 9));

  project.write("data.csv", counting_csv(59) + "60,601\n");
  CHECK(project.run().err == "");
  project.write("suite.toml", suite_with("", "seed = 2"));
  CHECK(project.run().err == "");
}

TEST_CASE("a damaged entry is computed again, and a failure is never kept") {
  const Project project(suite_with(", { plugin = 'unruly', params.fault = 'abort' }"));
  project.run();
  const std::string expected = project.numbers();
  const std::vector entries = entries_of(project);
  REQUIRE(entries.size() == 6);
  std::filesystem::resize_file(entries[0], 0);
  std::filesystem::resize_file(entries[1], 200);
  std::fstream(entries[2]).seekp(150) << "flipped";
  std::filesystem::copy_file(entries[4], entries[3],
                             std::filesystem::copy_options::overwrite_existing);
  CHECK_CONTAINS(project.run().err, from_cache(2, 9));
  CHECK((project.numbers() == expected));
  CHECK_CONTAINS(project.run().err, from_cache(6, 9));
}

TEST_CASE("a full disk stops the run, and a cache that cannot be made does not") {
  const Project project(suite_with(""));
  project.run();
  const std::string expected = project.numbers();
  // Writing to /dev/full fails as a full disk does.
  const std::filesystem::path entry = entries_of(project).at(0);
  std::filesystem::remove(entry);
  std::filesystem::create_symlink("/dev/full", entry);
  const Finished full = project.run();
  CHECK(full.status == 3);
  CHECK_CONTAINS(full.err, "No space left on device");
  CHECK(project.run().err == from_cache(5, 6));
  CHECK((project.numbers() == expected));

  std::filesystem::remove_all(project / "cache");
  project.write("cache", "a file");
  const Finished without = project.run();
  CHECK(without.status == 0);
  CHECK_CONTAINS(without.err, "going on without it");
}

TEST_CASE("the cache shows its size, and clears nothing but its entries") {
  const Project project(suite_with(""));
  project.run();
  const std::string own = project.write("cache/trials/notes.txt", "mine");
  CHECK_CONTAINS(run_kafbench({"cache", "--cache-dir", project / "cache"}).out, ": 6 trials, ");
  CHECK_CONTAINS(run_kafbench({"cache", "clear", "--cache-dir", project / "cache"}).out,
                 "removed 6 trials");
  CHECK(project.cached_trials() == 0);
  CHECK(std::filesystem::exists(own));
}

TEST_CASE("over its size, the cache drops what was used longest ago") {
  const Project project("");
  CHECK(run_large(project, 1) == "");
  CHECK(run_large(project, 2) == "");
  CHECK(run_large(project, 1) == from_cache(1, 1));
  CHECK(run_large(project, 3) == "");
  CHECK(project.cached_trials() == 2);
  CHECK(run_large(project, 3) == from_cache(1, 1));
  CHECK(run_large(project, 1) == from_cache(1, 1));
  CHECK(run_large(project, 2) == "");

  // A cache from before the tally, or with a damaged one, is measured.
  for (const char* tally : {"", "measured 12 kB\n"}) {
    for (int seed = 4; seed < 8; ++seed) run_large(project, seed, "1G");
    project.write("cache/trials/tally", tally);
    CHECK(run_large(project, 4) == from_cache(1, 1));
    CHECK(project.cached_trials() == 2);
  }
}

TEST_CASE("the cache drops nothing while another run holds it, nor what its own run used") {
  const Project project("");
  {
    const kafbench::workers::CacheLease other(project / "cache", 1 << 20);
    for (int seed = 1; seed <= 4; ++seed) run_large(project, seed);
    CHECK(project.cached_trials() == 4);
  }
  run_large(project, 4);
  CHECK(project.cached_trials() == 2);

  std::string five_runs = large_suite(9);
  five_runs.replace(five_runs.find("runs = 1"), 8, "runs = 5");
  project.write("suite.toml", five_runs);
  const std::vector<std::string> options{"--save-predictions", "--cache-size", "1M"};
  CHECK_CONTAINS(project.run(options).err, "over the cache's size");
  CHECK(project.cached_trials() == 5);
  CHECK_CONTAINS(project.run(options).err, from_cache(5, 5));
}

TEST_CASE("a plugin that can open files is not cached, and the run says why") {
  const Scratch scratch;
  const std::string suite = scratch.write("s.toml",
                                          "dataset.generator = 'noisy-function'\nalgorithm = [{ "
                                          "plugin = 'unruly' }, { plugin = 'mean' }]");
  const auto run = [&] {
    return run_kafbench({"run", suite, "--out", scratch / "out", "--cache-dir", scratch / "cache",
                         "--plugin-dir", build_directory() / "fixtures/reading"})
        .err;
  };
  CHECK_CONTAINS(run(), "unruly is not cached, since it can open files");
  CHECK_CONTAINS(run(), "1 of 2 trials came from the cache");
}
