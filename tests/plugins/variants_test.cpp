// The variants of LMS and the filters of a fixed size, each against a limit or a closed form.
#include <base/random.hpp>

#include "support/checks.hpp"
#include "support/plugins.hpp"

using namespace kafbench::test;

namespace {

Stream in_units(Stream stream, double inputs, double targets) {
  for (double& value : stream.inputs) value *= inputs;
  for (double& value : stream.targets) value *= targets;
  return stream;
}

double late_error(const std::string& id, const Settings& settings, const Stream& stream,
                  double scale = 1) {
  return normalised_error(stream, process(id, settings, stream, scale), stream.samples() * 3 / 4);
}

}  // namespace

TEST_CASE("each choice of the variants learns with no step given, and alike in any unit") {
  const std::vector<std::pair<std::string, Settings>> variants{
      {"sign-lms", {}},
      {"sign-lms", {{"signs", "data"}}},
      {"sign-lms", {{"signs", "both"}}},
      {"lmp", {{"power", 1}}},
      {"lmp", {{"power", 4}}},
      {"lmp", {{"normalized", 1}}},
      {"lmp", {{"normalized", 1}, {"power", 4}}},
      {"vss-lms", {}},
      {"gngd", {}},
      {"ipnlms", {}},
      {"za-lms", {}},
      {"spline", {}},
      {"spline", {{"structure", "hammerstein"}}},
      {"fdaf", {}},
      {"fdaf", {{"update", "kalman"}}}};
  for (const std::size_t taps : {5, 48}) {
    const Stream stream = line_stream(20'000, taps);
    const double scale = 0.7 * std::sqrt(static_cast<double>(taps));
    for (std::size_t i = 0; i < variants.size(); ++i) {
      const std::string& id = variants[i].first;
      INFO(id, ", variant ", i, ", ", taps, " taps");
      const double error = late_error(id, variants[i].second, stream, scale);
      CHECK(error < 0.02);
      CHECK(late_error(id, variants[i].second, in_units(stream, 0x1p-20, 0x1p30),
                       0x1p-20 * scale) == about(error, 0.01));
    }
  }
}

TEST_CASE("spline with no step given outlasts a passage in which there is only noise") {
  const Stream loud = line_stream(20'000, 32);
  Stream quiet = in_units(line_stream(3000, 32, 2), 1e-4, 0);
  kafbench::base::Random random(3);
  for (double& target : quiet.targets) target = 0.01 * random.normal();
  for (const char* structure : {"wiener", "hammerstein"}) {
    CAPTURE(structure);
    const auto model = make_model("spline", {{"structure", structure}}, 32, 4);
    for (int turn = 0; turn < 2; ++turn) {
      process(*model, quiet);
      CHECK(normalised_error(loud, process(*model, loud), 15'000) < 0.02);
    }
  }
}

TEST_CASE("lms with no step given is stable under any leakage") {
  CHECK(late_error("lms", {{"leakage", 0.001}}, in_units(line_stream(500, 4), 1e-6, 1e-6), 1e-6) <
        1.1);
}

TEST_CASE("at their limits the variants are lms and nlms") {
  const Stream stream = line_stream(300, 6);
  const auto lms = process("lms", {{"step", 0.05}}, stream);
  CHECK(largest_difference(process("lmp", {{"step", 0.05}, {"power", 2}}, stream), lms) < 1e-12);
  CHECK(largest_difference(process("vss-lms", {{"step", 0.05}, {"min_step", 0.05}}, stream), lms) <
        1e-12);
  CHECK(largest_difference(process("za-lms", {{"step", 0.05}, {"attraction", 0.0}}, stream), lms) <
        1e-12);
  const auto like_nlms = [&](const char* id, const Setting& own) {
    return process(id, {{"step", 0.5}, {"regularization", 0.1}, own}, stream);
  };
  CHECK(largest_difference(like_nlms("gngd", {"adaptation", 0.0}), like_nlms("nlms", {"bias", 1})) <
        1e-12);
  CHECK(largest_difference(like_nlms("ipnlms", {"proportion", -1}),
                           like_nlms("nlms", {"bias", 1})) < 1e-12);
  CHECK(largest_difference(like_nlms("filtered-x", {"secondary_path", 1}),
                           like_nlms("nlms", {"bias", 0.0})) < 1e-12);
}

TEST_CASE("a leaky filter settles at the ridge solution") {
  // With one constant input u, w = u d / (u² + leakage).
  const Stream stream{1, std::vector(2000, 2.0), std::vector(2000, 5.0)};
  CHECK(process("lms", {{"step", 0.01}, {"leakage", 1}, {"bias", 0.0}}, stream).back() == about(4));
}

TEST_CASE("with little regularization, os-elm passes through as many points as it has weights") {
  const Stream stream = smooth_stream(12);
  const auto model = make_model(
      "os-elm", {{"features", 12}, {"bias", 0.0}, {"sigma", 0.2}, {"regularization", 1e-16}}, 2);
  process(*model, stream);
  std::vector<double> fitted(12);
  model->predict(stream.inputs, fitted);
  CHECK(largest_difference(fitted, stream.targets) < 1e-6);
}

TEST_CASE("os-elm fits as well far from the origin") {
  Stream stream = smooth_stream(1000);
  const auto near = process("os-elm", {}, stream);
  for (double& value : stream.inputs) value += 1000;
  CHECK(largest_difference(process("os-elm", {}, stream), near) < 1e-8);
}

TEST_CASE("raker with one width is rff-klms, and with several it ends as its best") {
  const Stream stream = smooth_stream(4000);
  const Settings alone{{"sigma", 0.5}, {"features", 100}};
  CHECK(largest_difference(process("raker", {{"sigmas", 0.5}}, stream),
                           process("rff-klms", alone, stream)) < 1e-12);
  const Setting widths{"sigmas", {0.5, 30, 0.01}};
  const double best = late_error("rff-klms", alone, stream);
  CHECK(late_error("raker", {widths}, stream) == about(best, 1e-6));
  CHECK(late_error("raker", {widths, {"mixing", 0.0}}, stream) > 10 * best);
}

TEST_CASE("volterra has the products of its first nonlinear_inputs alone") {
  Stream stream = line_stream(600, 30);
  const auto error_with = [&](std::size_t second) {
    for (std::size_t n = 0; n < stream.samples(); ++n)
      stream.targets[n] =
          stream.input(n)[29] + stream.input(n)[0] * stream.input(n)[1] * stream.input(n)[second];
    return late_error(
        "volterra",
        {{"degree", 3}, {"nonlinear_inputs", 3}, {"update", "rls"}, {"regularization", 1e-9}},
        stream);
  };
  CHECK(error_with(2) < 1e-12);
  CHECK(error_with(3) > 1e-3);
  // 30 inputs, 6 squares and 10 cubes, and NLMS on those 46.
  CHECK(
      make_model("volterra", {{"degree", 3}, {"nonlinear_inputs", 3}}, 30)->multiplications_at(0) ==
      16 + 3 * 46 + 2);
  CHECK(largest_difference(process("volterra", {{"nonlinear_inputs", 0.0}}, stream),
                           process("nlms", {}, stream)) < 1e-12);
}

TEST_CASE("an impulse moves sign-lms and lmp far less than it does nlms") {
  Stream noisy = line_stream(8000, 8);
  const Stream clean = noisy;
  kafbench::base::Random random(3);
  for (double& target : noisy.targets) target += random.uniform() < 0.02 ? 30 * random.normal() : 0;
  const auto error = [&](const char* id, const Settings& settings) {
    return normalised_error(clean, process(id, settings, noisy), 4000);
  };
  CHECK(error("nlms", {}) > 1);
  CHECK(error("sign-lms", {}) < 0.005);
  CHECK(error("lmp", {{"power", 1.2}}) < 0.005);
}
