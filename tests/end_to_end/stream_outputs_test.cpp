// Complex values and several targets in `stream`, and in saved models.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <base/checksum.hpp>
#include <datasets/complex_text.hpp>
#include <datasets/files.hpp>
#include <sstream>

#include "support/checks.hpp"
#include "support/deployed.hpp"
#include "support/plugins.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

using results::Complex;

// Two complex inputs, and two complex targets in very different units.
Lines radio_rows(std::size_t count) {
  base::Random random(5);
  Lines rows;
  while (rows.size() < count) {
    const Complex a{random.normal(), random.normal()};
    const Complex b{random.normal(), random.normal()};
    const Lines cells{datasets::complex_text(a), datasets::complex_text(b),
                      datasets::complex_text(Complex(1, -2) * a + 0.1 * b * std::norm(b)),
                      datasets::complex_text(5000.0 * a * std::conj(b))};
    rows.push_back(fmt::to_string(fmt::join(cells, ",")));
  }
  return rows;
}

std::string text_between(const Lines& rows, std::size_t first, std::size_t end) {
  return fmt::format("{}\n", fmt::join(std::span(rows).subspan(first, end - first), "\n"));
}

std::vector<Complex> values_in(const std::string& printed) {
  std::vector<Complex> values;
  for (const std::string& line : lines_of(printed)) {
    std::istringstream fields(line);
    for (std::string field; std::getline(fields, field, ',');)
      values.push_back(datasets::complex_in(field).value_or(std::stod(field)));
  }
  return values;
}

}  // namespace

TEST_CASE("for every plugin, a resumed stream of complex values and two targets equals its run") {
  const Lines rows = radio_rows(120);
  for (const std::string& id : shipped_plugins().ids()) {
    CAPTURE(id);
    if (shipped_plugins().find(id)->needs().order()) {
      CHECK_CONTAINS(
          run_kafbench({"stream", id, "--scale", "1", "--outputs", "2"}, text_between(rows, 0, 9))
              .err,
          "takes only real signals");
      continue;
    }
    const Ran ran = run_suite(
        fmt::format("dataset = {{ file = 'data.csv', inputs = ['a', 'b'], target = ['c', 'd'] }}\n"
                    "protocol.skip = 30\nalgorithm = {{ plugin = '{}' }}",
                    id),
        csv_from("a,b,c,d", rows));
    const std::string scale = fmt::to_string(ran.entry(id).runs[0].scale.value_or(1));
    const std::string seed = fmt::to_string(ran.entry(id).runs[0].seed);
    const Scratch scratch;
    const std::string model = scratch / "model";
    std::string pieces = run_kafbench({"stream", id, "--scale", scale, "--seed", seed, "--outputs",
                                       "2", "--save", model},
                                      text_between(rows, 0, 70))
                             .out;
    pieces += run_kafbench({"stream", "--load", model}, text_between(rows, 70, 120)).out;
    CHECK(lines_of(pieces).size() == 120);
    CHECK((values_in(pieces) == ran.trials.at(id)[0].complex_predictions));
  }
}

TEST_CASE("the first row settles whether a stream is complex, unless --complex does") {
  const Lines lms{"stream", "lms", "--set", "step=0.5", "--set", "bias=false"};
  const auto with = [&](const Lines& more, const std::string& text) {
    Lines command = lms;
    command.insert(command.end(), more.begin(), more.end());
    return run_kafbench(command, text);
  };
  // w = step · e · conj(u) = 0.5 · 2 · (−j), and then 4 · w.
  CHECK(with({}, "1j,2\n4\n").out == "0+0j\n0-4j\n");
  CHECK(with({"--dimension", "1"}, "1j,\n1j,2\n4\n").out == "0+0j\n0+0j\n0-4j\n");
  CHECK(with({"--complex"}, "1,2\n1+2i\nNA,3\n").out == "0+0j\n1+2j\nnan\n");

  CHECK(with({}, "lift,2J\n1,2\n1\n").out == "0\n1\n");

  const Finished late = with({}, "1,2\n1,2-3j\n");
  CHECK(late.status == 2);
  CHECK(late.out == "0\n");
  CHECK_CONTAINS(late.err, "standard input:2: field 2 is 2-3j");
  CHECK_CONTAINS(late.err, "give --complex");
}

TEST_CASE("a row is learned only if it has all its targets") {
  const Finished run = run_kafbench({"stream", "persistence", "--outputs", "2"},
                                    "1,10,20\n2\n3,11,\n4,NA,21\n,12,22\n5,13,23\n6\n7,14\n");
  CHECK(run.out == "0,0\n10,20\n10,20\n10,20\nnan,nan\n10,20\n13,23\n");
  CHECK(run.status == 2);
  CHECK_CONTAINS(run.err, "this row has 2 fields, but the model has dimension 1");
  CHECK_CONTAINS(run_kafbench({"stream", "mean", "--outputs", "2"}, "1,2\n").err,
                 "inputs, then 2 targets");
}

TEST_CASE("a stream refuses a parameter that has no meaning for its values") {
  const Lines command{"stream",  "nlms", "--set",       "widely_linear=true",
                      "--scale", "1",    "--dimension", "1"};
  const Finished real = run_kafbench(command, "1,2\n");
  CHECK(real.status == 2);
  CHECK_CONTAINS(real.err, "widely_linear has no meaning for real data");
  CHECK(run_kafbench(command, "1j,2\n").out == "0+0j\n");
}

TEST_CASE("each target has its own guards") {
  std::string text;
  for (int n = 0; n < 30; ++n) text += "1,1,1e9\n";
  const Finished absurd = run_kafbench({"stream", "persistence", "--outputs", "2", "--complex"},
                                       text + "1,1e7j,2e9\n1\n");
  CHECK(lines_of(absurd.out).back() == "1+0j,1000000000+0j");
  CHECK_CONTAINS(absurd.err, "in row 31, a target is 0+1e+07j, over a million times");

  // Both answers are 5,000 times their targets, but the second target has once been larger.
  const Lines nlms{"stream", "nlms",    "--set", "bias=false", "--set",
                   "step=1", "--scale", "1",     "--outputs",  "2"};
  const Finished diverged = run_kafbench(nlms, "1,1,1e13\n" + text + "5000\n");
  CHECK(diverged.status == 1);
  CHECK_CONTAINS(diverged.err, "diverged: it predicted 5e+03 (over 1000 times 1:");
  CHECK(run_kafbench(nlms, "1,10,1e13\n" + text + "5000\n").status == 0);
}

TEST_CASE("a saved model says how its plugin runs, and keeps its kind") {
  const Scratch scratch;
  const std::string model = scratch / "model";
  const Finished saved = run_kafbench(
      {"stream", "klms", "--scale", "1", "--outputs", "2", "--save", model}, "1j,2,3\n");
  CHECK_CONTAINS(saved.err, "on real and imaginary parts, as a model for each of 4 outputs");
  const std::string file = datasets::read_bytes(model);
  CHECK(
      file.starts_with("kafbench model 4\nplugin klms\ndimension 1\noutputs 2\ninputs complex\n"));
  CHECK_CONTAINS(run_kafbench({"stream", "--load", model, "--outputs", "1"}).err,
                 "its number of outputs is 2");

  for (const auto& [from, to, cause] :
       {std::tuple("outputs 2", "outputs 0", "no model could have its outputs"),
        {"outputs 2", "outputs 99999999999", "no model could have its outputs"},
        {"outputs 2", "outputs 3", "no \"largest_target\" line"},
        {"inputs complex", "inputs odd", "neither complex nor real"},
        {"arithmetic real", "arithmetic complex", "this klms takes no complex values"},
        {"models 4", "models 1", "this klms would use 4"}}) {
    std::string body = file.substr(0, file.rfind("\nsha256 "));
    body.replace(body.find(from), std::string_view(from).size(), to);
    const Finished run = run_kafbench(
        {"stream", "--load", scratch.write("bad", body + "\nsha256 " + base::sha256(body) + '\n')});
    CHECK(run.status == 2);
    CHECK_CONTAINS(run.err, cause);
  }

  run_kafbench({"stream", "rls", "--scale", "1", "--save", model}, "1,2\n");
  CHECK(datasets::read_bytes(model).starts_with("kafbench model 1\nplugin rls\ndimension 1\nseed"));
  CHECK(datasets::read_bytes(model).find("widely_linear") == std::string::npos);
  CHECK_CONTAINS(run_kafbench({"stream", "--load", model, "--complex"}).err, "is real");
  CHECK_CONTAINS(run_kafbench({"stream", "--load", model}, "2j,1\n").err, "start a new model");
}

TEST_CASE(
    "with a pipeline, a row that lacks a target is a forecast, and its others serve as lags") {
  // b repeats the a of the row before, and a turns by a quarter in each row.
  const Lines cycle{"1+0j,0-1j", "0+1j,1+0j", "-1+0j,0+1j", "0-1j,-1+0j"};
  const Deployed deployed(
      make_csv("t,a,b", 100,
               [&](std::size_t n, base::Random&) { return fmt::format("{},{}", n, cycle[n % 4]); }),
      "dataset = { file = 'data.csv', time = 't', inputs = ['a'], target = ['b', 'a'], horizon = 1 "
      "}\n"
      "algorithm = { plugin = 'nlms', params = { step = 1, bias = false } }");
  CHECK_CONTAINS(deployed.said, "as a model for each of 2 outputs");
  const Finished run = deployed.stream({"100,3,", "101,,7", "102,1,1", "t,a", "103,2", "104,"});
  const std::vector<Complex> answers = values_in(run.out);
  const std::vector<Complex> expected{{0, -1}, 1, 3, {0, 3}, {0, 3}, -3, 1, {0, 1}, 2, {0, 2}};
  REQUIRE(answers.size() == expected.size());
  // The third row has the second's prediction for its lag.
  for (std::size_t i = 0; i < expected.size(); ++i)
    CHECK(std::abs(answers[i] - expected[i]) < 1e-9);
}
