// The plugins and variants that no trace pins, each against a closed form or a limit.
#include <Eigen/Dense>
#include <base/random.hpp>
#include <numbers>

#include "support/checks.hpp"
#include "support/plugins.hpp"

using namespace kafbench::test;

namespace {

Eigen::Map<const Eigen::VectorXd> input_vector(const Stream& stream, std::size_t n) {
  return {stream.input(n).data(), static_cast<Eigen::Index>(stream.dimension)};
}

double unit_gaussian(const Stream& stream, std::size_t a, std::size_t b, double sigma) {
  return std::exp(-(input_vector(stream, a) - input_vector(stream, b)).squaredNorm() /
                  (2 * sigma * sigma));
}

Stream with_features(const Stream& stream,
                     const std::function<std::vector<double>(double, double)>& features) {
  Stream expanded{features(0, 0).size(), {}, stream.targets};
  for (std::size_t n = 0; n < stream.targets.size(); ++n)
    std::ranges::copy(features(stream.input(n)[0], stream.input(n)[1]),
                      std::back_inserter(expanded.inputs));
  return expanded;
}

}  // namespace

TEST_CASE("with a huge error width, kmc is qklms, krmc is sw-krls and gmcc is lms") {
  const Stream stream = smooth_stream(400);
  for (const auto& [robust, plain] :
       {std::pair("kmc", "qklms"), {"krmc", "sw-krls"}, {"gmcc", "lms"}})
    CHECK(largest_difference(process(robust, {{"error_width", 1e9}}, stream),
                             process(plain, {}, stream)) < 1e-10);
}

TEST_CASE("krmc is ridge regression in which each sample's ridge follows its first error") {
  Stream stream = smooth_stream(60);
  stream.targets[30] += 3;
  const auto found = process(
      "krmc", {{"sigma", 0.5}, {"regularization", 0.05}, {"error_width", 0.6}, {"budget", 20}},
      stream);
  for (std::size_t n = 20; n < 60; ++n) {
    Eigen::MatrixXd system(20, 20);
    Eigen::VectorXd values(20);
    for (Eigen::Index i = 0; i < 20; ++i) {
      const std::size_t sample = n - 20 + i;
      for (Eigen::Index j = 0; j < 20; ++j)
        system(i, j) = unit_gaussian(stream, sample, n - 20 + j, 0.5);
      system(i, i) +=
          0.05 * std::exp(std::pow(stream.targets[sample] - found[sample], 2) / (2 * 0.36));
      values[i] = unit_gaussian(stream, sample, n, 0.5);
    }
    CHECK(found[n] == about(system.llt().solve(values).dot(
                                Eigen::Map<Eigen::VectorXd>(&stream.targets[n - 20], 20)),
                            1e-9));
  }
}

TEST_CASE("with their defaults, the robust filters pass over impulses, and still follow a change") {
  Stream clean = smooth_stream(4000);
  for (std::size_t n = 2000; n < 4000; ++n) clean.targets[n] = 5 - clean.targets[n];
  Stream noisy = clean;
  for (std::size_t n = 7; n < 4000; n += 13) noisy.targets[n] += n % 2 == 0 ? 1e3 : -1e6;
  for (const char* id : {"kmc", "krmc", "gmcc"}) {
    CAPTURE(id);
    CHECK(normalised_error(clean, process(id, {}, noisy), 3000) <
          1.5 * normalised_error(clean, process(id, {}, clean), 3000));
    CHECK(normalised_error(clean, process(id, {}, noisy), 3000) < 0.7);
  }
}

TEST_CASE("gmcc weighs an error by its shape") {
  const auto y = process("gmcc", {{"step", 0.1}, {"error_width", 2}, {"shape", 4}, {"bias", 0.0}},
                         {1, {3, 1}, {-2.5, 0}});
  CHECK(y[1] == about(0.1 * std::exp(-std::pow(1.25, 4) / 2) * std::pow(1.25, 2) * -2.5 * 3));
}

TEST_CASE("apa on one sample is nlms, and at step 1 fits its whole window") {
  const Stream stream = smooth_stream(200);
  const Settings settings{{"step", 0.4}, {"regularization", 0.2}};
  Settings single = settings;
  single.emplace_back("window", 1);
  CHECK(largest_difference(process("apa", single, stream), process("nlms", settings, stream)) <
        1e-12);
  auto model = make_model("apa", {{"step", 1}, {"regularization", 1e-12}, {"window", 3}}, 2);
  process(*model, stream);
  std::vector<double> fitted(3);
  model->predict(std::span(stream.inputs).last(6), fitted);
  CHECK(largest_difference(fitted, std::span(stream.targets).last(3)) < 1e-8);
}

TEST_CASE("volterra and flaf are the linear filters on their features") {
  const Stream stream = smooth_stream(200);
  const Stream cubic = with_features(stream, [](double x, double y) {
    return std::vector{x, y, x * x, x * y, y * y, x * x * x, x * x * y, x * y * y, y * y * y};
  });
  const Stream links = with_features(stream, [](double x, double y) {
    std::vector all{x, y};
    for (const double angle : {x, 2 * x, y, 2 * y})
      all.insert(all.end(), {std::sin(std::numbers::pi * angle / 1.5),
                             std::cos(std::numbers::pi * angle / 1.5)});
    return all;
  });
  for (const char* update : {"nlms", "rls"}) {
    CHECK(largest_difference(process("volterra", {{"degree", 3}, {"update", update}}, stream),
                             process(update, {}, cubic)) < 1e-9);
    CHECK(largest_difference(
              process("flaf", {{"degree", 2}, {"amplitude", 1.5}, {"update", update}}, stream),
              process(update, {}, links)) < 1e-9);
  }
  CHECK_CONTAINS(error_of([] {
                   make_model("volterra", {{"degree", 5}}, 100);
                 }),
                 "96560645 features");
}

TEST_CASE("volterra recovers the coefficients of a second-order system") {
  kafbench::base::Random random(3);
  Stream stream{3};
  for (int n = 0; n < 4000; ++n) {
    const double a = random.normal();
    const double b = random.normal();
    const double c = random.normal();
    stream.inputs.insert(stream.inputs.end(), {a, b, c});
    stream.targets.push_back(-0.76 * a - b + c + 0.5 * a * a + 2 * a * c - 1.6 * b * b +
                             0.8 * b * c + 1.2 * c * c + 0.1 * random.normal());
  }
  auto model = make_model("volterra", {{"update", "rls"}}, 3, 2.2);
  process(*model, stream);
  const auto at = [&](const Eigen::Vector3d& u) {
    double y = 0;
    model->predict({u.data(), 3}, {&y, 1});
    return y;
  };
  std::vector<double> found;
  for (int i = 0; i < 3; ++i) {
    const Eigen::Vector3d e = Eigen::Vector3d::Unit(i);
    const Eigen::Vector3d next = Eigen::Vector3d::Unit((i + 1) % 3);
    const double origin = at(Eigen::Vector3d::Zero());
    found.insert(found.end(), {(at(e) - at(-e)) / 2, (at(e) + at(-e)) / 2 - origin,
                               at(e + next) - at(e) - at(next) + origin});
  }
  CHECK(largest_difference(found, std::vector{-0.76, 0.5, 0.0, -1.0, -1.6, 0.8, 1.0, 1.2, 2.0}) <
        0.01);
}

TEST_CASE("mx-klms moves its gates down the gradient of the squared error") {
  // After the first sample each width has one atom of weight step · d / 2, and the gates are 0.
  const Stream stream{1, {0, 0.5, 0.2}, {1, -0.4, 0}};
  const auto mixture = [](double gap, double wide, double narrow) {
    return (wide * std::exp(gap) + narrow) / (std::exp(gap) + 1);
  };
  const auto atom = [&](std::size_t centre, std::size_t at, double sigma) {
    return unit_gaussian(stream, centre, at, sigma);
  };
  const auto error = [&](double gap) {
    return -0.4 - mixture(gap, 0.4 * atom(0, 1, 1), 0.4 * atom(0, 1, 0.3));
  };
  const double slope = (std::pow(error(1e-6), 2) - std::pow(error(-1e-6), 2)) / 2e-6;
  const double gap = -2 * 3 * slope;  // one gate falls as the other rises
  const double share = mixture(gap, 1, 0);
  const double expected =
      mixture(gap, 0.4 * atom(0, 2, 1) + 0.8 * error(0) * share * atom(1, 2, 1),
              0.4 * atom(0, 2, 0.3) + 0.8 * error(0) * (1 - share) * atom(1, 2, 0.3));
  CHECK(process("mx-klms", {{"sigmas", {1, 0.3}}, {"gate_step", 3}}, stream)[2] ==
        about(expected, 1e-8));
}

TEST_CASE("qklms-fb is qklms below its budget, and at it drops what is small and seldom used") {
  const Stream stream = smooth_stream(300);
  CHECK(process("qklms-fb", {{"step", 0.4}, {"budget", 1000}}, stream) ==
        process("qklms", {}, stream));
  // Far-apart atoms at 0, 10 and 20. The one at 0 is smaller than that at 10, but is used five
  // times.
  const Stream far{1, {0, 0, 0, 0, 0, 10, 20, 0, 10}, {1, 1, 1, 1, 1, 2, 1, 1, 2}};
  const auto y = process("qklms-fb", {{"step", 1}, {"budget", 2}}, far);
  CHECK(y[7] == about(1));
  CHECK(std::abs(y[8]) < 1e-12);
}

TEST_CASE("a first target of 0 stops no filter from learning") {
  Stream stream = smooth_stream(2000);
  std::fill_n(stream.targets.begin(), 20, 0);
  for (const char* id : {"klms-csl1", "klms-csal1", "phypass", "mx-klms", "kmc", "krmc", "kapsm"}) {
    CAPTURE(id);
    CHECK(normalised_error(stream, process(id, {}, stream), 1500) < 0.1);
  }
}
