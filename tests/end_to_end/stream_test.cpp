#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <datasets/files.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"
#include "support/plugins.hpp"

using namespace kafbench::test;
using kafbench::datasets::read_bytes;

namespace {

std::string rows_of(const Stream& stream, std::size_t first, std::size_t end) {
  std::string text;
  for (std::size_t n = first; n < end; ++n)
    text += fmt::format("{},{}\n", fmt::join(stream.input(n), ","), stream.targets[n]);
  return text;
}

std::string rows(std::size_t first, std::size_t end) {
  return rows_of(smooth_stream(end), first, end);
}

// $1 is the program, and $2 a scratch folder.
Finished run_script(const Scratch& scratch, const std::string& script) {
  return run_program({"timeout", "60", "bash", "-ec", script, "bash",
                      build_directory() / "bin/kafbench", scratch.path()});
}

}  // namespace

TEST_CASE("for every plugin, a stream that is saved and resumed predicts as an unbroken one") {
  for (const std::string& id : shipped_plugins().ids()) {
    CAPTURE(id);
    const Stream stream =
        shipped_plugins().find(id)->needs().lags ? line_stream(300, 9) : smooth_stream(300);
    const Scratch scratch;
    const std::string model = scratch / "model";
    const std::string whole =
        run_kafbench({"stream", id, "--scale", "0.7"}, rows_of(stream, 0, 300)).out;
    std::string pieces =
        run_kafbench({"stream", id, "--scale", "0.7", "--save", model}, rows_of(stream, 0, 130))
            .out;
    pieces +=
        run_kafbench({"stream", id, "--load", model, "--save", model}, rows_of(stream, 130, 131))
            .out;
    pieces += run_kafbench({"stream", id, "--load", model}, rows_of(stream, 131, 300)).out;
    CHECK(std::ranges::count(whole, '\n') == 300);
    CHECK((pieces == whole));
  }
}

TEST_CASE("a row is learned only if it has a target, however it is written") {
  for (const char* text :
       {"1,10\n2\n3,\n4,NA\n,7\n5,20\n6",
        "\xEF\xBB\xBFx;y\r\n1,5;10\r\n2\r\n\r\n3;\r\n4;?\r\nNaN;7\r\n5;20\r\n6\r\n",
        "# note\n1  10\n2\n3\n4 nan\nNA 7\n5 20\n6\n"}) {
    const Finished run = run_kafbench({"stream", "persistence"}, text);
    CHECK(run.out == "0\n10\n10\n10\nnan\n10\n20\n");
    CHECK_CONTAINS(run.err, "1 of 7 rows had a missing input");
  }
}

TEST_CASE("--set takes numbers, lists and choices, and refuses what a suite would") {
  const std::string text = rows(0, 3);
  const auto expected = process(
      "chypass", {{"sigmas", {2, 1}}, {"scaling", "paper"}, {"step", 0.5}}, smooth_stream(3));
  CHECK(run_kafbench({"stream", "--set", "sigmas=2,1", "chypass", "--set", "scaling=paper", "--set",
                      "step=.5"},
                     text)
            .out == fmt::format("{}\n", fmt::join(expected, "\n")));
  CHECK_CONTAINS(run_kafbench({"stream", "knlms"}, text).err, "or --set sigma=");
  CHECK_CONTAINS(run_kafbench({"stream", "knlms", "--set", "sgima=1"}, text).err,
                 "--set sgima=1: knlms has no parameter \"sgima\"; did you mean \"sigma\"?");
  CHECK_CONTAINS(run_kafbench({"stream", "knlms", "--set", "sigma=-1"}, text).err,
                 "must be a number > 0, not -1");
}

TEST_CASE("a model that is damaged, or is for something else, is refused by name") {
  const Scratch scratch;
  const std::string path = scratch / "my.model";
  run_kafbench({"stream", "knlms", "--set", "sigma=1", "--save", path}, rows(0, 20));
  const std::string saved = read_bytes(path);
  const auto refusal = [&](const std::string& bytes, std::vector<std::string> arguments,
                           const std::string& input = "1,2,3\n") {
    arguments.insert(arguments.begin(),
                     {"stream", "--load", scratch.write("my.model", bytes), "--save", path});
    const Finished run = run_kafbench(arguments, input);
    CHECK(run.status == 2);
    CHECK(run.out == "");
    CHECK_CONTAINS(run.err, "my.model");
    CHECK((read_bytes(path) == bytes));
    return run.err;
  };
  for (std::size_t at = 20; at < saved.size(); at += saved.size() / 8) {
    std::string flipped = saved;
    flipped[at] ^= 1;
    CHECK_CONTAINS(refusal(flipped, {"knlms"}), "damaged");
    CHECK_CONTAINS(refusal(saved.substr(0, at), {"knlms"}), "damaged");
  }
  CHECK_CONTAINS(refusal("", {"knlms"}), "not a kafbench model");
  CHECK_CONTAINS(refusal("kafbench model 6\n", {"knlms"}), "upgrade kafbench");
  CHECK_CONTAINS(refusal(saved, {"qklms"}), "a model of knlms, not of qklms");
  CHECK_CONTAINS(refusal(saved, {"knlms"}, "1,2,3,4\n"), "has dimension 2");
  CHECK_CONTAINS(refusal(saved, {"knlms", "--set", "sigma=2"}), "its sigma is 1");
}

TEST_CASE("a bad row keeps what was learned before it, and a diverged model replaces nothing") {
  const Scratch scratch;
  const std::string model = scratch / "model";
  const Finished bad =
      run_kafbench({"stream", "persistence", "--save", model}, "1,5\n2,oops\n3,6\n");
  CHECK(bad.status == 2);
  CHECK_CONTAINS(bad.err, "standard input:2: field 2 is \"oops\"");
  const Finished diverged = run_kafbench(
      {"stream", "lms", "--set", "step=1e9", "--set", "bias=false", "--save", model}, rows(0, 100));
  CHECK(diverged.status == 1);
  CHECK_CONTAINS(diverged.err, "lms diverged");
  CHECK(run_kafbench({"stream", "rls", "--scale", "1", "--save", model}, "1,2,3\n1e200,2,1\n")
            .status == 1);
  CHECK_CONTAINS(
      run_kafbench({"stream", "mean", "--save", scratch.write("rows.csv", "1,2\n")}, "1,2\n").err,
      "will not be replaced");
  CHECK(run_kafbench({"stream", "persistence", "--load", model}, "0\n").out == "5\n");
}

TEST_CASE("each prediction comes before the next row, and a signal saves the model") {
  const Scratch scratch;
  const Finished run = run_script(scratch, R"(
      coproc { exec "$1" stream persistence --save "$2/model"; }
      pid=$COPROC_PID
      for target in 4 5; do echo "1,$target" >&"${COPROC[1]}"; read -r answer <&"${COPROC[0]}"; echo "$answer"; done
      kill -TERM "$pid"; wait "$pid"
      echo 1 | "$1" stream persistence --load "$2/model")");
  CHECK(run.out == "0\n4\n5\n");
}

TEST_CASE("a stream's memory does not grow with its length") {
  const Scratch scratch;
  // The peak is read while the program waits for more, after it has answered every row.
  const Finished run = run_script(scratch, R"(
      mkfifo "$2/in" "$2/out"
      "$1" stream nlms --scale 1 <"$2/in" >"$2/out" &
      pid=$!
      exec 3>"$2/in" 4<"$2/out"
      for count in 100000 3000000; do
        yes 0.25,0.5,1 | head -n $count >&3 &
        head -n $count <&4 >/dev/null
        awk '/VmHWM/ { print $2 }' /proc/$pid/status
      done)");
  REQUIRE(run.status == 0);
  const long early_kilobytes = std::stol(run.out);
  CHECK(std::stol(run.out.substr(run.out.find('\n'))) - early_kilobytes < 1000);
}
