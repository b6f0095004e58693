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

// The words of a run in which these scripts stand in front of Slurm's commands. Each ends by
// running the real one, unless it exits first.
std::vector<std::string> behind(const Project& project,
                                const std::map<std::string, std::string>& scripts,
                                const std::vector<std::string>& options = {}) {
  for (const auto& [name, body] : scripts) {
    std::filesystem::permissions(
        project.write("gate/" + name,
                      "#!/bin/sh\nPATH=${PATH#*:}\n" + body + "\nexec " + name + " \"$@\""),
        std::filesystem::perms::owner_all);
  }
  std::vector<std::string> words = project.command(on_slurm(options));
  words.insert(words.begin(),
               {"env", "PATH=" + (project / "gate:").string() + std::getenv("PATH")});
  return words;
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

TEST_CASE("a folder of the user's is not emptied for the spool") {
  const Project project(with_unruly("none"));
  const std::filesystem::path notes = project.write("out 'a' %j $x/.slurm/notes.txt", "mine");
  const Finished run = project.run(on_slurm());
  CHECK(run.status == 2);
  CHECK_CONTAINS(run.err, ".slurm is not kafbench's");
  CHECK(exists(notes));
}

TEST_CASE("a limit on submitted jobs makes the arrays smaller") {
  // Such limits need Slurm's accounting database, so a script in front of sbatch stands in for one.
  const Project project(
      "dataset = { generator = 'noisy-function', params.samples = 300000 }\nprotocol.runs = "
      "3\nalgorithm.plugin = 'nlms'");
  const Finished run = run_program(behind(project, {{"sbatch", R"(
      case "$*" in *--array=0-[2-9]*) echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2; exit 1;; esac)"}}));
  CHECK(run.status == 0);
  CHECK_CONTAINS(run.err, "has no room");
}

TEST_CASE("a limit that an empty queue does not lift ends the run, with sbatch's words") {
  const Project project(with_unruly("none"));
  const Finished run = run_program(
      behind(project, {{"sbatch", "echo 'sbatch: error: AssocMaxSubmitJobLimit' >&2; exit 1"}}));
  CHECK(run.status == 2);
  CHECK_CONTAINS(run.err,
                 "--sbatch=--account=NAME. sbatch said: sbatch: error: AssocMaxSubmitJobLimit");
}

TEST_CASE("the user's own filters for squeue and scancel hide nothing") {
  const Project project(with_unruly("none"));
  // A task that seems to be gone is waited for only a minute.
  std::vector<std::string> words = behind(project, {{"squeue", "env | grep ^SQUEUE_ && exit 1"}});
  words.insert(words.begin() + 1, {"SQUEUE_PARTITION=other", "SCANCEL_PARTITION=other"});
  words.insert(words.begin(), {"timeout", "50"});
  CHECK(run_program(words).status == 0);

  const Project hanging(with_unruly("hang"));
  words = behind(hanging, {});
  words.insert(words.begin() + 1, "SCANCEL_PARTITION=other");
  Running running(words);
  REQUIRE(eventually([] { return queue() == "RUNNING\n"; }));
  running.signal(SIGINT);
  running.wait();
  CHECK(eventually([] { return queue().empty(); }));
}

TEST_CASE("jobs on another cluster are followed and cancelled there") {
  // Several clusters need Slurm's database, so these scripts insist on the option and take it off.
  const std::string insist =
      R"([ "$1" = --clusters=far ] || { echo "$0 looked at home" >>"${0%/*}/log"; exit 1; }; shift)";
  const Project project(with_unruly("none"));
  const std::string sbatch = R"sh(
      for word; do shift; [ "$word" = -Mfar ] || set -- "$@" "$word"; done
      echo "Welcome"; echo "$(sbatch "$@");far"; exit)sh";
  std::vector<std::string> words = behind(
      project, {{"scontrol", insist}, {"squeue", insist}, {"scancel", insist}, {"sbatch", sbatch}},
      {"--sbatch=-Mfar"});
  words.insert(words.begin(), {"timeout", "50"});
  CHECK(run_program(words).status == 0);
  CHECK_FALSE(std::filesystem::exists(project / "gate/log"));
}

TEST_CASE("a task that a limit holds back says which") {
  for (const std::string reason : {"QOSMaxMemoryPerJob", "AssocMaxMemPerJob"}) {
    const Project project(with_unruly("none"));
    const Finished run = run_program(behind(project, {{"squeue", R"(mkdir "$0.once" 2>/dev/null &&
        { squeue "$@" | awk '{ print $1, $2, "PENDING )" + reason + R"(" }'; exit; })"}}));
    CHECK(run.status == 0);
    CHECK_CONTAINS(run.err, "Slurm will not start the tasks as they are: " + reason);
  }
}

TEST_CASE("Python and MATLAB algorithms give the numbers of a local run") {
  const Project project(
      "dataset = { generator = 'noisy-function', params.samples = 200 }\nprotocol.skip = 80\n"
      "algorithm = [{ python = 'klms.py:Klms', tune.step = [0.1, 0.4] },\n"
      "             { matlab = 'growing.m', params.kerneltype = 'laplace' }]");
  std::filesystem::copy(source_directory() / "tests/interpreted/algorithms", project.path());
  project.run({"--no-cache"});
  const std::string expected = project.numbers();
  const Finished run = project.run(on_slurm());
  CAPTURE(run.err);
  REQUIRE(run.status == 0);
  CHECK((project.numbers() == expected));
  CHECK_CONTAINS(project.run().err, "4 of 4 trials came from the cache");
}

TEST_CASE("calls are tested for peeking on the cluster, and give the numbers of a local run") {
  const Project project(R"-(
      dataset = { samples = 200, equations = ['x = normal(0, 1)', 'd = 2*x'], target = 'd', weights = [2] }
      algorithm = [{ python = 'filters.py', call = 'y, w = nlms(x, d, L, w_true[0] / 4)' },
                   { python = 'filters.py', call = 'y = (x + d) / 2' }])-");
  std::filesystem::copy(source_directory() / "tests/calls/release", project.path());
  project.run({"--no-cache"});
  const std::string expected = project.numbers();
  const Finished run = project.run(on_slurm());
  CHECK_CONTAINS(run.err, "it peeks at its own target");
  CHECK((project.numbers() == expected));
}

TEST_CASE("Slurm gives the test curves and weight errors of a local run") {
  const Project project(R"-(
      algorithm = [{ plugin = 'rls' }, { plugin = 'knlms', standardize = true }]
      protocol = { kind = 'holdout', test_curve = true, runs = 2 }
      [dataset]
      samples = 200
      equations = ['x = normal(0, 1)', 'w = if(n < 50, 1, -1)', 'c = w*x', 'd = c + noise(c, 10)']
      target = 'd'
      test_columns.d = 'c'
      weights = ['w'])-");
  REQUIRE(project.run({"--no-cache"}).status == 0);
  const std::string expected = project.numbers();
  std::filesystem::remove_all(project.command()[4]);
  REQUIRE(project.run(on_slurm()).status == 0);
  CHECK((project.numbers() == expected));
}

TEST_CASE("on Slurm too, no lag reaches from a test set into the training rows") {
  const Project project(R"-(
      algorithm = [{ plugin = 'rls' }, { plugin = 'persistence', params.period = 3 }]
      protocol = { kind = 'holdout', test_rows = [0, 19] }
      dataset = { file = 'data.csv', target = 'y', embedding = 3, pad = 'zeros' })-");
  REQUIRE(project.run({"--no-cache", "--save-predictions"}).status == 0);
  const std::string expected = project.numbers();
  std::filesystem::remove_all(project.command()[4]);
  REQUIRE(project.run(on_slurm({"--save-predictions"})).status == 0);
  CHECK((project.numbers() == expected));
}
