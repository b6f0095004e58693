#include "support/checks.hpp"
#include "support/plugins.hpp"

using namespace kafbench::test;

namespace {

bool is_baseline(const std::string& id) { return id == "persistence" || id == "mean"; }

Stream rescaled(Stream stream, double inputs, double targets) {
  for (double& value : stream.inputs) value *= inputs;
  for (double& value : stream.targets) value *= targets;
  return stream;
}

}  // namespace

TEST_CASE("with its defaults, every algorithm learns, and every kernel filter learns well") {
  for (const std::size_t dimension : {2, 10, 50}) {
    const Stream stream = smooth_stream(3000, 1, dimension);
    for (const std::string& id : shipped_plugins().ids()) {
      if (is_baseline(id)) continue;
      CAPTURE(id);
      CAPTURE(dimension);
      const bool has_atoms = shipped_plugins().find(id)->offers().dictionary;
      CHECK(normalised_error(stream, process(id, {}, stream), 2000) < (has_atoms ? 0.1 : 0.7));
    }
  }
}

TEST_CASE("multiplying the inputs and the widths changes no prediction") {
  for (const std::size_t dimension : {2, 50}) {
    const Stream stream = smooth_stream(500, 2, dimension);
    for (const std::string& id : shipped_plugins().ids()) {
      CAPTURE(id);
      CAPTURE(dimension);
      const auto plain = process(id, {}, stream);
      for (const double unit : {1e3, 1e-9}) {
        CHECK(largest_difference(process(id, {}, rescaled(stream, unit, 1), unit), plain) < 1e-8);
      }
    }
  }
}

TEST_CASE("multiplying the target multiplies every prediction") {
  const Stream stream = smooth_stream(500);
  for (const std::string& id : shipped_plugins().ids()) {
    CAPTURE(id);
    auto scaled = process(id, {}, rescaled(stream, 1, 1000));
    for (double& prediction : scaled) prediction /= 1000;
    CHECK(largest_difference(scaled, process(id, {}, stream)) < 1e-8);
  }
}

TEST_CASE("predict starts at 0, gives what process would, and changes nothing") {
  const Stream stream = smooth_stream(300);
  for (const std::string& id : shipped_plugins().ids()) {
    CAPTURE(id);
    auto model = make_model(id, {}, 2);
    std::vector<double> asked(300);
    std::vector<double> learned(300);
    for (std::size_t n = 0; n < 300; ++n) {
      model->predict(stream.input(n), {&asked[n], 1});
      model->predict(stream.input(299 - n), {&learned[n], 1});
      model->process(stream.input(n), {&stream.targets[n], 1}, {&learned[n], 1});
    }
    CHECK(asked[0] == 0);
    CHECK(asked == learned);
    CHECK(asked == process(id, {}, stream));
  }
}

TEST_CASE("mean predicts the running mean, or with a step the exponential one") {
  const Stream stream{1, {0, 0, 0, 0}, {4, 8, 3, 0}};
  CHECK(process("mean", {}, stream) == std::vector{0.0, 4.0, 6.0, 5.0});
  CHECK(process("mean", {{"step", 0.5}}, stream) == std::vector{0.0, 2.0, 5.0, 4.0});
}

TEST_CASE("nlms appends bias_scale to its input, and ignores errors inside the hyperslab") {
  const Stream stream{1, {3, 0, 0}, {26, 16.5, 0}};
  const auto predictions = process(
      "nlms", {{"step", 1}, {"regularization", 0.0}, {"bias_scale", 4}, {"hyperslab", 1}}, stream);
  // The first step moves the weights to 25 · (3, 4) / 25.
  CHECK(predictions == std::vector{0.0, 16.0, 16.0});
}

TEST_CASE("about 95% of targets lie within two of KRLS-T's predicted standard deviations") {
  const Stream stream = smooth_stream(3000);
  auto model = make_model("krls-t", {{"sigma", 0.6}, {"forgetting", 1}}, 2);
  int inside = 0;
  for (std::size_t n = 0; n < 3000; ++n) {
    double variance = 0;
    double prediction = 0;
    model->predict_variance(stream.input(n), {&variance, 1});
    model->process(stream.input(n), {&stream.targets[n], 1}, {&prediction, 1});
    if (n >= 1000 && std::abs(stream.targets[n] - prediction) < 2 * std::sqrt(variance)) ++inside;
  }
  CHECK(inside / 2000.0 == about(0.954, 0.01));
}

TEST_CASE("online-gp within its budget is Gaussian process regression, and so is sw-krls") {
  const Stream stream = smooth_stream(60);
  const Settings settings{{"sigma", 0.4}, {"regularization", 0.05}};
  Settings exact = settings;
  exact.emplace_back("jitter", 1e-12);
  CHECK(largest_difference(process("online-gp", exact, stream),
                           process("sw-krls", settings, stream)) < 1e-8);
}

TEST_CASE("with many features, rff-klms approaches klms") {
  const Stream stream = smooth_stream(40);
  const auto gap = [&](double features) {
    return largest_difference(process("rff-klms", {{"features", features}}, stream),
                              process("klms", {}, stream));
  };
  // The kernel's error falls as the root of the features.
  CHECK(gap(1e5) < 0.02);
  CHECK(gap(1e5) < gap(100) / 5);
}

TEST_CASE("in every gradient method, sample n takes step / (1 + n / step_decay)") {
  // With one input throughout, the move after sample n is its error times its step times a
  // constant.
  const Stream stream{1, std::vector(4, 0.5), {1, 1, 1, 1}};
  for (const char* id : {"lms", "nlms", "klms", "qklms", "knlms", "mknlms", "kap", "norma",
                         "rff-klms", "hypass", "qklms-fb", "volterra", "flaf", "phypass"}) {
    CAPTURE(id);
    Settings settings{{"step", 0.2}, {"step_decay", 2}};
    if (id == std::string("kap")) settings.emplace_back("window", 1);
    if (id == std::string("norma")) settings.emplace_back("regularization", 0.0);
    const auto y = process(id, settings, stream);
    const auto rate = [&](std::size_t n) { return (y[n + 1] - y[n]) / (1 - y[n]); };
    CHECK(rate(1) / rate(0) == about(1 / 1.5));
    CHECK(rate(2) / rate(0) == about(1 / 2.0));
  }
}

TEST_CASE("the count of multiplications has ALD's solve for each width") {
  const auto count = [](const char* id, const char* novelty) {
    return make_model(id, {{"novelty", novelty}}, 4)->multiplications_at(400).value_or(0);
  };
  // For one candidate: 400 coherences, 400 · 401 / 2 in the solve, and 400 squares.
  CHECK(count("hypass", "ald") - count("hypass", "coherence") == 81'000);
  for (const char* id : {"chypass", "l2-analytical"}) {
    CHECK(count(id, "ald") - count(id, "coherence") == 3 * 81'000);
    CHECK(count(id, "ald-nearest") - count(id, "coherence") == 3 * (400 + 5 * 21 + 343));
  }
}

TEST_CASE("every plugin has a family, a line on when to use it, and a count of multiplications") {
  for (const auto& [id, plugin] : shipped_plugins().plugins()) {
    CHECK(!plugin->family().empty());
    CHECK(plugin->use_when().starts_with("Use it "));
    CHECK(plugin->multiplications(4, 100, 7).value_or(-1) >= 0);
  }
}
