#include <fmt/format.h>

#include <csignal>
#include <datasets/files.hpp>

#include "support/checks.hpp"
#include "support/project.hpp"

using namespace kafbench::test;

namespace {

// Beside a healthy algorithm, and a healthy use of the same plugin.
std::string beside_healthy(const std::string& keys) {
  return "dataset = { file = 'data.csv', target = 'y' }\nprotocol.runs = 2\n"
         "algorithm = [{ plugin = 'unruly', label = 'bad', " +
         keys + " }, { plugin = 'rls' }, { plugin = 'unruly' }]";
}

}  // namespace

TEST_CASE("a plugin that goes wrong fails its own trials, with the cause, and no others") {
  const Project healthy(beside_healthy("params.fault = 'none'"));
  REQUIRE(healthy.run().status == 0);
  for (const auto& [fault, cause] :
       std::map<std::string, std::string>{{"segfault", "Segmentation fault"},
                                          {"abort", "Aborted"},
                                          {"exit", "it exited with status 0"},
                                          {"hang", "had not finished after 1 s"},
                                          {"spawn", "had not finished after 1 s"},
                                          {"allocate", "out of memory, at a limit of 200 MiB"},
                                          {"print", "to standard output"},
                                          {"chatter", "to standard output"}}) {
    for (const int at : {5, -1}) {  // in a step, and as the model is made
      const Project project(
          beside_healthy(fmt::format("params = {{ fault = '{}', at = {} }}", fault, at)));
      INFO(project.path(), " ", at);
      const Finished run = project.run({"--timeout", "1", "--memory", "200M"});
      CHECK(run.status == 1);
      CHECK_CONTAINS(run.err, cause);
      CHECK(!run.out.starts_with("debugging"));
      CHECK_CONTAINS(kafbench::datasets::read_bytes(project.command()[4] + "/report.html"), cause);
      const auto rows = project.summary();
      CHECK(rows.at(0).at("status") == "failed");
      for (const int i : {1, 2}) CHECK(rows.at(i).at("rmse") == healthy.summary().at(i).at("rmse"));
      CHECK(eventually([&] { return project.processes() == 0; }));
    }
  }
}

TEST_CASE("memory has a limit without being asked") {
  CHECK_CONTAINS(Project(beside_healthy("params.fault = 'allocate'")).run().err, "out of memory");
}

TEST_CASE("what one trial leaks does not count against the next") {
  const Project project(beside_healthy("params.fault = 'leak'"));
  CHECK(project.run({"--jobs", "1", "--memory", "0.1G", "--no-cache"}).status == 0);
  CHECK(project.run({"--jobs", "1", "--memory", "50M", "--no-cache"}).status == 1);
}

TEST_CASE("a draw that crashes only loses, and the run says why") {
  const Finished run = Project(beside_healthy("tune.fault = ['segfault', 'none']")).run();
  CHECK(run.status == 0);
  CHECK_CONTAINS(run.out, "a draw failed and so lost: it crashed");
}

TEST_CASE(
    "a plugin that crashes as it is loaded is skipped, and what one prints then is only a "
    "message") {
  const Project project("dataset.generator = 'channel-switch'\nalgorithm.plugin = 'mean'");
  for (const auto& [fault, message] : {std::pair("1", "unruly.so: as it was loaded, it crashed"),
                                       {"3", "it exited"},
                                       {"6", "debugging"}}) {
    std::vector<std::string> words = project.command();
    words.insert(words.begin(), {"env", std::string("UNRULY_ON_LOAD=") + fault});
    const Finished run = run_program(words);
    CHECK(run.status == 0);
    CHECK_CONTAINS(run.err, message);
  }
}

TEST_CASE("Ctrl-C, or a kill, leaves no process and no output behind") {
  for (const int signal : {SIGINT, SIGTERM, SIGKILL}) {
    const bool is_caught = signal != SIGKILL;
    const Project project(
        beside_healthy(is_caught ? "params.fault = 'spawn'" : "params.fault = 'hang'"));
    Running running(project.command({"--jobs", "3"}));
    REQUIRE(eventually([&] {
      return project.cached_trials() == 4 && project.processes() == (is_caught ? 5 : 3);
    }));
    running.signal(signal);
    CHECK(running.wait().status == 128 + signal);
    CHECK(eventually([&] { return project.processes() == 0; }));
    CHECK(std::filesystem::is_empty(project.command()[4]));
  }
}

TEST_CASE("more workers than the system allows are cut back") {
  const Project project(
      "dataset = { file = 'data.csv', target = 'y' }\nprotocol.runs = 60\nalgorithm = { plugin = "
      "'unruly', params.fault = 'sleep' }");
  std::vector<std::string> words = project.command({"--jobs", "60"});
  words.insert(words.begin(), {"bash", "-c", "ulimit -Sn 16; exec \"$@\"", "bash"});
  const Finished run = run_program(words);
  CHECK(run.status == 0);
  CHECK_CONTAINS(run.err, "cannot start a worker");
}
