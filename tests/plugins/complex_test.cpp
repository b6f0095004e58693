// The plugins that take complex values themselves. The traces have their plain equations; these
// tests have the other parameters.
#include <base/random.hpp>
#include <complex>
#include <functional>

#include "support/checks.hpp"
#include "support/plugins.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

using Point = std::complex<double>;
using Points = std::vector<Point>;

Stream complex_stream(std::size_t length, const Points& inputs, const Points& targets) {
  Stream stream{.dimension = 2 * length, .outputs = 2, .is_complex = true};
  for (const Point x : inputs) stream.inputs.insert(stream.inputs.end(), {x.real(), x.imag()});
  for (const Point d : targets) stream.targets.insert(stream.targets.end(), {d.real(), d.imag()});
  return stream;
}

// Two inputs of power 2, and a function of them with noise of power 2e-4.
Stream through(const std::function<Point(Point, Point)>& system, std::size_t samples = 3000) {
  base::Random random(3);
  const auto draw = [&] { return Point{random.normal(), random.normal()}; };
  Points inputs;
  Points targets;
  for (std::size_t n = 0; n < samples; ++n) {
    inputs.insert(inputs.end(), {draw(), draw()});
    targets.push_back(system(inputs[2 * n], inputs[2 * n + 1]) + 0.01 * draw());
  }
  return complex_stream(2, inputs, targets);
}

// The mean of |e|² over the last third, over the power of that noise.
double over_noise(const std::string& id, const Settings& settings, const Stream& stream) {
  const std::vector<double> predictions = process(id, settings, stream, 2.6);
  double sum = 0;
  for (std::size_t i = 4000; i < 6000; ++i) sum += std::pow(stream.targets[i] - predictions[i], 2);
  return sum / 1000 / 2e-4;
}

std::vector<double> times(Point factor, std::vector<double> parts) {
  for (std::size_t i = 0; i < parts.size(); i += 2) {
    const Point product = factor * Point(parts[i], parts[i + 1]);
    parts[i] = product.real(), parts[i + 1] = product.imag();
  }
  return parts;
}

std::vector<double> with_zeros(const std::vector<double>& real_parts) {
  std::vector<double> parts;
  for (const double x : real_parts) parts.insert(parts.end(), {x, 0});
  return parts;
}

}  // namespace

TEST_CASE("the linear filters and memory-polynomial take complex values themselves") {
  CHECK(ids_that_take({2, 2, true}) ==
        std::vector<std::string>{"apa", "lms", "memory-polynomial", "nlms", "rls"});
}

TEST_CASE("with no imaginary parts, a complex model is the real one, whatever its settings") {
  Stream real = smooth_stream(900);
  // An input that has only flickered, and then stands still, meets the floors of rls.
  for (std::size_t n = 0; n < 300; ++n) real.inputs[2 * n] *= 1e-4;
  for (std::size_t n = 500; n < 800; ++n) real.inputs[2 * n + 1] = 0.5;
  const Stream complex{4, with_zeros(real.inputs), with_zeros(real.targets), 2, true};
  for (const auto& [id, settings] : std::vector<std::pair<std::string, Settings>>{
           {"lms", {}},
           {"lms", {{"step", 0.1}, {"step_decay", 50}}},
           {"nlms", {{"hyperslab", 0.2}, {"step_decay", 50}, {"bias_scale", 3}}},
           {"rls", {}},
           {"rls", {{"forgetting", 0.9}}},
           {"apa", {{"window", 7}, {"step_decay", 50}}},
           {"memory-polynomial", {{"degree", 4}}},
           {"memory-polynomial", {{"terms", "conjugates"}, {"update", "nlms"}}}}) {
    const std::string which = id + " with " + std::to_string(settings.size()) + " settings";
    CAPTURE(which);
    CHECK(largest_difference(process(id, settings, complex),
                             with_zeros(process(id, settings, real))) < 1e-8);
  }
}

TEST_CASE("complex defaults work in any unit, and turning the target turns each prediction") {
  const Stream stream = mixed_stream({4, 2, true}, 500);
  for (const std::string& id : ids_that_take(stream.form())) {
    CAPTURE(id);
    const auto plain = process(id, {}, stream);
    for (const double unit : {1e3, 1e-9}) {
      Stream other = stream;
      other.inputs = times(unit, other.inputs);
      other.targets = times({300, -400}, other.targets);
      CHECK(largest_difference(times(1.0 / Point(300, -400), process(id, {}, other, unit)), plain) <
            1e-8);
    }
  }
}

TEST_CASE("with its defaults, each complex filter reaches the noise of a channel with an offset") {
  const Stream stream = through(
      [](Point a, Point b) { return Point(0.8, -0.3) * a + Point(0, 0.5) * b + Point(1, -2); });
  for (const std::string& id : ids_that_take(stream.form())) {
    CAPTURE(id);
    CHECK(over_noise(id, {}, stream) < 1.5);
  }
}

TEST_CASE("only a widely linear filter reaches the noise of an I/Q imbalance") {
  const Stream stream =
      through([](Point a, Point b) { return a + Point(0.1, 0.2) * std::conj(a) + 0.3 * b; });
  for (const char* id : {"lms", "nlms", "rls", "apa"}) {
    CAPTURE(id);
    CHECK(over_noise(id, {{"widely_linear", 1}}, stream) < 1.5);
    // The image has the power 0.05 · 2, which is 500 times the noise's.
    CHECK(over_noise(id, {}, stream) > 450);
  }
}

TEST_CASE("a complex hyperslab is a disc, outside which an error keeps its angle") {
  const Stream stream = complex_stream(1, {1, 1, 1}, {{3, 4}, {3, 3.9}, 0});
  const auto y = process(
      "nlms", {{"step", 1}, {"regularization", 0.0}, {"bias", 0.0}, {"hyperslab", 1}}, stream);
  CHECK(largest_difference(y, std::vector<double>{0, 0, 2.4, 3.2, 2.4, 3.2}) < 1e-15);
}

TEST_CASE("memory-polynomial fits what its terms span, and nothing beyond them") {
  const auto fits = [](const char* terms, double degree, Point (*distortion)(Point)) {
    const Stream stream = through([=](Point a, Point b) { return a + 0.1 * distortion(b); });
    return over_noise("memory-polynomial", {{"terms", terms}, {"degree", degree}}, stream) < 1.2;
  };
  const auto second = [](Point u) { return u * std::abs(u); };
  const auto fifth = [](Point u) { return u * std::norm(u) * std::norm(u); };
  const auto image = [](Point u) { return u * std::pow(std::conj(u), 4) + std::pow(u, 5); };
  CHECK(fits("all", 2, second));
  CHECK_FALSE(fits("odd", 2, second));
  CHECK(fits("odd", 5, fifth));
  CHECK_FALSE(fits("odd", 4, fifth));
  CHECK(fits("conjugates", 5, image));
  CHECK_FALSE(fits("conjugates", 4, image));
  CHECK_FALSE(fits("all", 5, image));
}

TEST_CASE("on real data, memory-polynomial is rls on the powers of each input") {
  const Stream stream = smooth_stream(300);
  Stream powers{6, {}, stream.targets};
  for (const double u : stream.inputs)
    powers.inputs.insert(powers.inputs.end(), {u, u * std::abs(u), u * u * u});
  CHECK(largest_difference(process("memory-polynomial", {{"bias", 0.0}}, stream),
                           process("rls", {{"bias", 0.0}}, powers)) < 1e-9);
}

TEST_CASE("a complex step is counted in real multiplications, on all of its weights") {
  const auto count = [](const char* id, const Settings& settings) {
    return make_model(id, settings, {20, 2, true})->multiplications_at(0).value_or(0);
  };
  // Four each for y and the update, at 10 taps; two for step · e.
  CHECK(count("lms", {}) == 82);
  CHECK(count("lms", {{"widely_linear", 1}}) == 162);
  CHECK(count("nlms", {}) == 104);
  CHECK(count("rls", {{"widely_linear", 1}}) == 4 * (3 * 400 + 3 * 20));
  // For each input, two each to scale it, for |u|² and for its two higher powers.
  CHECK(count("memory-polynomial", {}) == 4 * (3 * 900 + 3 * 30) + 80);
}
