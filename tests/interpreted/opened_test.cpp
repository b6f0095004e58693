// The cache knows what the user's code opens, however it does so.
#include <fmt/format.h>

#include "bench.hpp"

using namespace kafbench::test;

namespace {

// The number in gain.txt is the prediction. Returns what the unchanged second run said.
std::string check_reruns(const Bench& bench, const char* algorithm,
                         const std::string& file = "gain.txt") {
  bench.write(file, "1");
  REQUIRE(bench.run_with(algorithm, {"--save-predictions"}).status == 0);
  std::string said = bench.run({"--save-predictions"}).err;
  bench.write(file, "2");
  REQUIRE(bench.run({"--save-predictions"}).status == 0);
  CHECK(bench.predictions(algorithm == python_a ? "a.py:A" : "a.m").back() == 2);
  return said;
}

}  // namespace

TEST_CASE("a change in a file reruns Python, whichever library has read it") {
  for (const char* reading :
       {"import numpy as np; G = float(np.loadtxt('gain.txt'))",
        "import numpy as np; G = np.memmap('gain.txt', np.uint8, 'r')[0] - 48.0",
        "import ctypes; c = ctypes.CDLL(None); b = ctypes.create_string_buffer(9); "
        "c.read(c.open(b'gain.txt', 2), b, 8); G = float(b.value)",
        "import subprocess; G = float(subprocess.check_output(['cat', 'gain.txt']))"}) {
    CAPTURE(reading);
    const Bench bench;
    bench.write_python("return G", "pass", reading);
    CHECK_CONTAINS(check_reruns(bench, python_a), "1 of 1 trials came from the cache");
  }
}

TEST_CASE("a change in a database outside its folder reruns Python") {
  const Bench bench;
  const Scratch elsewhere;
  const std::string database =
      fmt::format("import sqlite3; db = sqlite3.connect('{}'); ", (elsewhere / "g.db").string());
  bench.write_python("return G", "pass",
                     database + "G = db.execute('pragma user_version').fetchone()[0]");
  for (const double gain : {1, 2}) {
    REQUIRE(run_program({"python3", "-c",
                         fmt::format("{}db.execute('pragma user_version = {}')", database, gain)})
                .status == 0);
    bench.run_with(python_a, {"--save-predictions"});
    CHECK(bench.predictions("a.py:A").back() == gain);
  }
}

TEST_CASE("a change in a file reruns MATLAB, however its name is made") {
  for (const char* reading :
       {"load gain.txt; y = gain;", "y = dlmread(char([102 96 104 109 45 115 119 115] + 1));"}) {
    const Bench bench;
    bench.write_matlab(reading);
    CHECK_CONTAINS(check_reruns(bench, matlab_a), "1 of 1 trials came from the cache");
  }
  const Bench bench;
  bench.write("parts/setting.m", "y = 1;");
  bench.write_matlab("run(fullfile('parts', 'setting.m'));");
  bench.run_with(matlab_a);
  bench.write("parts/setting.m", "y = 2;");
  bench.run({"--save-predictions"});
  CHECK(bench.predictions("a.m").back() == 2);
}

TEST_CASE("what cannot be foreseen or watched is not cached, and the run says why") {
  const Bench late;
  late.write_python("return self.extra or 0",
                    "if self.n == 200: self.extra = float(open('gain.txt').read())");
  CHECK_CONTAINS(check_reruns(late, python_a), "gain.txt only in a trial");

  const Bench connected;
  connected.write_python("return 0", "pass",
                         "import socket; s = socket.create_server(('127.0.0.1', 0)); "
                         "socket.create_connection(s.getsockname())");
  CHECK_CONTAINS(connected.run_with(python_a).err, "is not cached, since it connects to a server");
  CHECK(connected.cached_trials() == 0);

  const Bench unwatched;
  unwatched.write_python("return 0");
  unwatched.run_with("{ plugin = 'mean' }");
  std::vector<std::string> command = unwatched.command({"--with", unwatched / "a.py:A"});
  command.insert(command.begin(), {"env", "KAFBENCH_NO_WATCH=1"});
  CHECK_CONTAINS(run_program(command).err, "cannot watch here which files it opens");
  CHECK(unwatched.cached_trials() == 1);
}

TEST_CASE("a change in a variable that the code names reruns it") {
  const Bench bench;
  bench.write_python("return G", "pass", "import os; G = float(os.environ.get('GAIN', 1))");
  bench.run_with(python_a);
  std::vector<std::string> command = bench.command({"--save-predictions"});
  command.insert(command.begin(), {"env", "GAIN=2"});
  run_program(command);
  CHECK(bench.predictions("a.py:A").back() == 2);
}

TEST_CASE("a model from a stream finds its code from any folder") {
  const Bench bench;
  bench.write("sub/f.py", bench.read("lms.py"));
  REQUIRE(bench.kafbench({"stream", "sub/f.py", "--save", "m"}, "1,2\n2,4\n").status == 0);
  CHECK(run_kafbench({"stream", "--load", bench / "m"}, "1\n").status == 0);
}

TEST_CASE("a constructor's own fault is the one that is reported") {
  const Bench bench;
  bench.write("f.m", R"(classdef f < handle
  methods
    function o = f(p)
      fieldnames(p);
      helper_not_on_path(3);
    end
    function y = evaluate(o, x), y = 0; end
    function train(o, x, d), end
  end
end)");
  CHECK_CONTAINS(bench.kafbench({"check-plugin", "f.m"}).err,
                 "f.m:5, in f: 'helper_not_on_path' undefined");
}

// The second is how Octave 10 reports one.
TEST_CASE("a syntax error in a helper stops the run before any trial") {
  for (const char* call :
       {"broken(x);", "error('Octave:parse-error', 'syntax error near line 2');"}) {
    const Bench bench;
    bench.write("broken.m", "function broken(x)\n y = (x + ;\nend\n");
    bench.write_matlab("y = 0;", call);
    CHECK(bench.run_with(matlab_a).status == 2);
  }
}
