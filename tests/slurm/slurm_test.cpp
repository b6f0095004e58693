// These run under scripts/slurm, whose arrays hold 4 tasks.
#include <csignal>
#include <cstdlib>

#include "support/checks.hpp"
#include "support/project.hpp"

using namespace kafbench::test;

namespace {

std::vector<std::string> on_slurm(std::vector<std::string> options = {}) {
  // Any other Slurm is not ours to use.
  const char* config = std::getenv("SLURM_CONF");
  REQUIRE_MESSAGE((config != nullptr &&
                   run_program({"grep", "-q", "^ClusterName=kafbench$", config}).status == 0),
                  "run this under scripts/slurm");
  options.insert(options.end(), {"--backend", "slurm"});
  return options;
}

std::string queue(const std::string& format = "%T") {
  return run_program({"squeue", "--noheader", "--array", "--format=" + format}).out;
}

std::string with_unruly(const std::string& fault) {
  return "dataset = { file = 'data.csv', target = 'y' }\n"
         "algorithm = [{ plugin = 'rls' }, { plugin = 'unruly', label = 'bad', params.fault = '" +
         fault + "' }, { plugin = 'unruly' }]";
}

}  // namespace

TEST_CASE("Slurm gives the numbers of a local run, with short trials packed together") {
  const Project project(varied_suite);
  project.run({"--no-cache", "--save-predictions"});
  const std::string expected = project.numbers();
  std::filesystem::remove_all(project.command()[4]);
  const Finished run = project.run(on_slurm({"--save-predictions"}));
  CAPTURE(run.err);
  REQUIRE(run.status == 0);
  CHECK((project.numbers() == expected));
  CHECK_CONTAINS(run.err, "submitting 40 trials to Slurm in 1 task");
  CHECK_FALSE(std::filesystem::exists(project.command()[4] + "/.slurm"));
  CHECK(project.run({"--save-predictions"}).err == "320 of 320 trials came from the cache\n");
}

TEST_CASE("more tasks than an array holds are all run") {
  // Until it has been timed, a trial of this length is given a task of its own.
  const Project project(
      "dataset = { generator = 'noisy-function', params.samples = 300000 }\nprotocol.runs = "
      "6\nalgorithm.plugin = 'nlms'");
  project.run({"--no-cache"});
  const std::string expected = project.numbers();
  const Finished run = project.run(on_slurm({"--no-cache"}));
  CHECK(run.status == 0);
  CHECK_CONTAINS(run.err, "in 6 tasks");
  CHECK((project.numbers() == expected));
}

TEST_CASE("a crash on a node fails its own trial") {
  const Project project(with_unruly("segfault"));
  const Finished run = project.run(on_slurm());
  CHECK(run.status == 1);
  CHECK_CONTAINS(run.err, "Segmentation fault");
  CHECK(project.summary().at(2).at("status") == "ok");
}

TEST_CASE("a lost task is tried again, and a trial that always loses its task fails alone") {
  const Project project(with_unruly("kill-parent"));
  const Finished always = project.run(on_slurm({"--no-cache"}));
  CHECK(always.status == 1);
  CHECK_CONTAINS(always.err, "Slurm ended its task 3 times");
  for (const int healthy : {0, 2}) CHECK(project.summary().at(healthy).at("status") == "ok");

  std::vector<std::string> words = project.command(on_slurm());
  words.insert(words.begin(), {"env", "UNRULY_ONCE=" + project.write("once", "")});
  const Finished once = run_program(words);
  CHECK(once.status == 0);
  CHECK_CONTAINS(once.err, "is tried again");
}

TEST_CASE("the options reach Slurm, and Ctrl-C cancels the jobs") {
  const Project project(with_unruly("hang"));
  Running running(project.command(on_slurm(
      {"--partition", "other", "--time", "7", "--memory", "300M", "--sbatch=--comment=hello"})));
  REQUIRE(eventually([] { return queue() == "RUNNING\n"; }));
  CHECK(queue("%P %l %m %k") == "other 7:00 300M hello\n");
  running.signal(SIGINT);
  CHECK(running.wait().status == 128 + SIGINT);
  CHECK(eventually([&] { return queue().empty() && project.processes() == 0; }));
}

TEST_CASE("a run that was killed is picked up where it was") {
  const Project project(with_unruly("hang"));
  Running killed(project.command(on_slurm()));
  REQUIRE(eventually([&] { return project.cached_trials() == 1; }));
  CHECK_CONTAINS(project.run(on_slurm()).err, "another run is using");
  killed.signal(SIGKILL);
  killed.wait();
  const Finished again = project.run(on_slurm({"--timeout", "0.5"}));
  CHECK_CONTAINS(again.err, "cancelled what an earlier run had left");
  CHECK_CONTAINS(again.err, "1 of 3 trials came from the cache");
  CHECK(project.summary().at(2).at("status") == "ok");
  CHECK(eventually([] { return queue().empty(); }));
}

TEST_CASE("what Slurm refuses, or cannot run, is an error with its words") {
  const Project project(with_unruly("none"));
  const Finished refused = project.run(on_slurm({"--partition", "absent"}));
  CHECK(refused.status == 2);
  CHECK_CONTAINS(refused.err, "invalid partition");
  std::vector<std::string> words = project.command(on_slurm());
  words.insert(words.begin(), {"env", "PATH=" + project.path().string()});
  CHECK_CONTAINS(run_program(words).err, "cannot run scontrol");
  CHECK_CONTAINS(project.run(on_slurm({"--sbatch=--export=ALL,UNRULY_ON_LOAD=2"})).err,
                 "a Slurm task ended as");
}

TEST_CASE("a limit on submitted jobs makes the arrays smaller") {
  // Such limits need Slurm's accounting database, so a script in front of sbatch stands in for one.
  const Project project(
      "dataset = { generator = 'noisy-function', params.samples = 300000 }\nprotocol.runs = "
      "3\nalgorithm.plugin = 'nlms'");
  const std::string gate = project.write("gate/sbatch", R"(#!/bin/sh
      case "$*" in *--array=0-[2-9]*) echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2; exit 1;; esac
      PATH=${PATH#*:} exec sbatch "$@")");
  std::filesystem::permissions(gate, std::filesystem::perms::owner_all);
  std::vector<std::string> words = project.command(on_slurm());
  words.insert(words.begin(),
               {"env", "PATH=" + (project / "gate:").string() + std::getenv("PATH")});
  const Finished run = run_program(words);
  CHECK(run.status == 0);
  CHECK_CONTAINS(run.err, "has no room");
}
