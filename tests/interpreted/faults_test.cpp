#include <fmt/format.h>

#include <algorithm>
#include <csignal>

#include "bench.hpp"

using namespace kafbench::test;

namespace {

void check_refused(const Bench& bench, const std::string& algorithm, const std::string& message,
                   const std::vector<std::string>& options = {}) {
  const Finished run = bench.run_with("{ plugin = 'nlms' }, " + algorithm, options);
  CHECK(run.status == 2);
  CHECK_CONTAINS(run.err, "suite.toml:3: ");
  CHECK_CONTAINS(run.err, message);
  CHECK(bench.cached_trials() == 0);
}

// The fault comes only where step is 2, so the trials before and after it must be whole.
void check_costs_one_trial(const Bench& bench, const std::string& key, const std::string& cause) {
  const Finished run = bench.run_with(fmt::format("{{ {}, sweep.step = [1, 2, 3] }}", key),
                                      {"--jobs=1", "--timeout=3", "--memory=400M"});
  CHECK(run.status == 1);
  CHECK_CONTAINS(run.err, cause);
  std::string statuses;
  for (const CsvRow& row : bench.summary()) statuses += row.at("status") + ' ';
  CHECK(statuses == "ok failed ok ");
  CHECK(bench.interpreters() == 0);
}

}  // namespace

TEST_CASE("Python that could never work stops the run before any trial, with its own line") {
  const Bench bench;
  for (const auto& [body, message] :
       {std::pair{"return (1", "a.py:7: SyntaxError"},
        {"return u", "a.py:6: predict must return one real number, not an array of shape (2,)"},
        {"pass", "not None"},
        {"return absent", "a.py:7, in predict: NameError"},
        {"return '1'", "not '1'"},
        {"import absent_package", "a.py:7, in predict: ModuleNotFoundError"}}) {
    bench.write_python(body);
    check_refused(bench, python_a, message);
  }
  bench.write_python("return 0", "return A()");
  check_refused(bench, python_a, "a.py:8: learn returns a new object");
  bench.write_python("return 0");
  check_refused(bench, "{ python = 'a.py:A', params.stpe = 1 }", R"(did you mean "step"?)");
  check_refused(bench, "{ python = 'a.py:B' }", R"(a.py has no "B")");
  check_refused(bench, "{ python = 'b.py:A' }", "there is no file");
  check_refused(bench, "{ python = 'absent:A' }", "No module named 'absent'");
  check_refused(bench, "{ plugin = 'a.py:A' }", R"(write python = "a.py:A")");
  check_refused(bench, python_a, "there is no such program", {"--python", "absent"});
  check_refused(bench, python_a, "exited with status 1", {"--python", "false"});

  const std::string methods = "\n  def predict(self, u): return 0\n  def learn(self, u, d): pass";
  for (const auto& [source, message] :
       {std::pair<std::string, std::string>{"class A: pass", "a.py:1: A cannot learn online"},
        {"class A:\n  def predict(self, u): return 0\n  def learn(self, u): pass",
         "a.py:3: kafbench must call learn(u, d)"},
        {"class A:\n  def __init__(self, width): pass" + methods, "'width'"},
        {"class A:\n  kafbench = {'citaton': ''}" + methods, R"(did you mean "citation"?)"},
        {"class A:\n  kafbench = {'multiplications': '2 q'}" + methods, "cannot be worked out"}}) {
    bench.write("a.py", source);
    check_refused(bench, python_a, message);
  }
  bench.write("a.py", "class A:\n  def __init__(self, step=1, **ignored): pass" + methods);
  check_refused(bench, "{ python = 'a.py:A', params.stpe = 1 }", R"(did you mean "step"?)");
}

TEST_CASE("so does MATLAB that could never work") {
  const Bench bench;
  for (const auto& [body, message] :
       {std::pair{"y = (1;", "line 11 of file a.m"},
        {"y = x;", "a.m:10: for one row, evaluate must return one real number, not a 1x2 double"},
        {"y = absent(x);", "a.m:11, in evaluate: 'absent' undefined"},
        {"pkg load absent", "package absent is not installed"}}) {
    bench.write_matlab(body);
    check_refused(bench, matlab_a, message);
  }
  check_refused(bench, "{ matlab = 'growing.m', params.kernalpar = 1 }",
                R"(did you mean "kernelpar"?)");
  check_refused(bench, "{ matlab = 'growing.m', params.weights = 1 }",
                "ignores the parameter weights");
  check_refused(bench, "{ matlab = 'growing.m' }", "there is no such program",
                {"--octave", "absent"});
  check_refused(bench, "{ matlab = 'growing.m', tune.weights = [1, 2] }",
                "ignores the parameter weights");
  bench.write("a.m",
              "classdef a\nmethods\nfunction y = evaluate(o, x), y = 0; end\n"
              "function train(o, x, d), end\nend\nend\n");
  check_refused(bench, matlab_a, "a.m:4: what train learns would be lost");
}

TEST_CASE(
    "an exception, an exit, a crash or a hang in Python costs one trial, and leaves no process") {
  const Bench bench;
  bench.write("helper.py", "def divide(x):\n    return x / 0\n");
  for (const auto& [fault, cause] :
       {std::pair{"helper.divide(1)",
                  "at sample 49: helper.py:2, in divide: ZeroDivisionError: division by zero, at "
                  "`return x / 0`; called from a.py:10, in learn\n"},
        {"sys.exit(3)", "a.py:10, in learn: it called exit(3)"},
        {"os._exit(0)", "its interpreter exited with status 0"},
        {"os.kill(os.getpid(), 11)", "crashed with signal 11"},
        {"self.extra = [np.ones(10**7) for _ in range(20)]", "at a limit of 400 MiB"},
        {"subprocess.Popen(['sleep', '600'], start_new_session=True).wait()", "timed out"}}) {
    bench.write_python("return 0", fmt::format("if self.step == 2 and self.n == 50: {}", fault),
                       "import helper");
    check_costs_one_trial(bench, "python = 'a.py:A'", cause);
  }
}

TEST_CASE("and the same in Octave") {
  const Bench bench;
  for (const auto& [fault, cause] :
       {std::pair{"error('no good')", "at sample 49: a.m:15, in train: no good\n"},
        {"o.extra = [1; 2]",
         "at sample 50: a.m:10: for one row, evaluate must return one real number"},
        {"o.extra = 1i", "at sample 50: a.m:10: for one row, evaluate must return one real number"},
        {"exit(3)", "its interpreter exited with status 3"},
        {"system('sleep 600')", "timed out"}}) {
    bench.write_matlab("y = sum(o.extra, 2); if isempty(y), y = 0; end",
                       fmt::format("if o.step == 2 && o.n == 50, {}; end", fault));
    check_costs_one_trial(bench, "matlab = 'a.m'", cause);
  }
}

TEST_CASE("no interpreter outlives a run that is interrupted or killed") {
  const Bench bench;
  bench.write_python("return 0",
                     "if self.n == 50: subprocess.run('touch asleep; sleep 600', shell=True)");
  bench.write("suite.toml",
              "dataset = { file = 'input.csv', target = 'y' }\nalgorithm.python = 'a.py:A'");
  for (const int signal : {SIGINT, SIGKILL}) {
    Running run(bench.command());
    REQUIRE(eventually([&] { return std::filesystem::remove(bench / "asleep"); }));
    REQUIRE(bench.interpreters() > 0);
    run.signal(signal);
    run.wait();
    CHECK(eventually([&] { return bench.interpreters() + bench.processes() == 0; }));
  }
}

TEST_CASE("what is printed goes to standard error, up to a limit") {
  const Bench bench;
  bench.write_python("print('step', self.n); return 0");
  bench.write_matlab("y = 0;", "disp(o.n); fclose('all');");
  const Finished run = bench.run_with(fmt::format("{}, {}", python_a, matlab_a));
  CHECK(run.status == 0);
  CHECK_CONTAINS(run.err, "[a.py:A] step 0\n");
  CHECK_CONTAINS(run.err, "[a.m] 1\n");
  CHECK_CONTAINS(run.err, "[a.m] (no more is shown");
  CHECK(std::ranges::count(run.err, '\n') < 210);
  CHECK(run.out.find("step 0") == std::string::npos);
}
