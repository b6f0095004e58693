// The paper's theory, checked on the plugins themselves through their atoms and metric. Inner
// products are integrated numerically. Every case is drawn from its seed.
#include <Eigen/Cholesky>
#include <base/random.hpp>
#include <numbers>

#include "support/checks.hpp"
#include "support/plugins.hpp"

using namespace kafbench;
using namespace kafbench::test;
using Eigen::MatrixXd;
using Eigen::VectorXd;

namespace {

// A model without regularisers, and a quadrature rule for its inner product.
struct Case {
  base::Random random;
  std::size_t dimension;
  double prior_sigma;  // 0 for the flat prior
  std::unique_ptr<host::Model> model;
  std::vector<double> nodes;
  VectorXd weights;

  Case(std::uint64_t seed, const Settings& settings)
      : random(seed),
        dimension(seed % 4 == 0 ? 2 : 1),
        prior_sigma(seed % 3 == 0 ? 0 : random.uniform(0.7, 2)),
        model(make_model("l2-analytical", exact(settings), dimension)) {
    // The trapezoid rule converges geometrically on Gaussians.
    constexpr double spacing = 0.15;
    constexpr int side = 121;
    weights.resize(dimension == 1 ? side : side * side);
    for (int i = 0; i < weights.size(); ++i) {
      weights[i] = 1;
      for (int rest = i, axis = 0; axis < static_cast<int>(dimension); ++axis, rest /= side) {
        const double x = nodes.emplace_back(spacing * (rest % side) - 9);
        weights[i] *= spacing * density(x);
      }
    }
  }

  Settings exact(Settings settings) {
    const double finest = random.uniform(0.3, 0.5);
    settings.insert(settings.begin(), {{"scaling", "paper"},
                                       {"metric_blend", 1},
                                       {"regularization", 0.0},
                                       {"update_size", 0.0},
                                       {"coherence", 0.6},
                                       {"sigmas", {3 * finest, finest}}});
    if (prior_sigma > 0)
      settings.insert(settings.end(), {{"prior", "gaussian"}, {"prior_sigma", prior_sigma}});
    return settings;
  }

  [[nodiscard]] double density(double x) const {
    if (prior_sigma == 0) return 1;
    return std::exp(-x * x / (2 * prior_sigma * prior_sigma)) /
           (std::sqrt(2 * std::numbers::pi) * prior_sigma);
  }

  std::vector<double> input() {
    std::vector<double> u(dimension);
    for (double& x : u) x = random.uniform(-2, 2);
    return u;
  }

  double learn(const std::vector<double>& u, double target) {
    return process(*model, {dimension, u, {target}})[0];
  }

  void train(int steps) {
    for (int n = 0; n < steps; ++n) learn(input(), random.normal());
  }

  // The model at each of the inputs.
  [[nodiscard]] VectorXd at(const std::vector<double>& inputs) const {
    VectorXd values(inputs.size() / dimension);
    model->predict(inputs, {values.data(), inputs.size() / dimension});
    return values;
  }

  // A column of atoms' values for each of the inputs.
  [[nodiscard]] MatrixXd atoms_at(const std::vector<double>& inputs) const {
    MatrixXd values(model->atoms().value_or(0), inputs.size() / dimension);
    model->atom_values(inputs, {values.data(), static_cast<std::size_t>(values.size())});
    return values;
  }

  [[nodiscard]] MatrixXd gram() const {
    const auto size = static_cast<Eigen::Index>(model->atoms().value_or(0));
    return MatrixXd::Map(model->metric().data(), size, size);
  }

  [[nodiscard]] double inner(const VectorXd& f, const VectorXd& g) const {
    return f.cwiseProduct(g).dot(weights);
  }
};

}  // namespace

TEST_CASE("both closed-form inner products equal their integrals") {
  for (std::uint64_t seed = 1; seed <= 24; ++seed) {
    CAPTURE(seed);
    Case drawn(seed, {});
    drawn.train(10);
    const MatrixXd f = drawn.atoms_at(drawn.nodes);
    const MatrixXd gram = drawn.gram();
    REQUIRE(gram.rows() > 1);
    double worst = 0;
    for (Eigen::Index i = 0; i < gram.rows(); ++i) {
      for (Eigen::Index j = 0; j <= i; ++j) {
        worst = std::max(worst, std::abs(drawn.inner(f.row(i), f.row(j)) - gram(i, j)) /
                                    std::sqrt(gram(i, i) * gram(j, j)));
      }
    }
    CHECK(worst < 1e-9);
  }
}

TEST_CASE("a step moves along the kernel that reproduces every function in the dictionary's span") {
  for (std::uint64_t seed = 1; seed <= 24; ++seed) {
    CAPTURE(seed);
    Case drawn(seed, {});
    drawn.train(10);
    const auto u = drawn.input();
    const VectorXd before = drawn.at(drawn.nodes);
    drawn.learn(u, 5);
    const VectorXd moved = drawn.at(drawn.nodes) - before;

    // Proposition 1's kernel, κ(·, u) = f(·)ᵀG⁻¹f(u), has ⟨g, κ(·, u)⟩ = g(u).
    const MatrixXd f = drawn.atoms_at(drawn.nodes);
    const VectorXd f_at_u = drawn.atoms_at(u);
    const VectorXd kernel = f.transpose() * drawn.gram().llt().solve(f_at_u);
    VectorXd g(f.rows());
    for (double& coefficient : g) coefficient = drawn.random.normal();
    CHECK(std::abs(drawn.inner(f.transpose() * g, kernel) - g.dot(f_at_u)) < 1e-7);
    CHECK((moved.normalized() - kernel.normalized()).norm() < 1e-7);
  }
}

TEST_CASE("with step 1, every projection plugin lands on the edge of the hyperslab") {
  for (const char* id :
       {"hypass", "chypass", "l2-analytical", "l2-finite-sample", "l2-recursive"}) {
    for (std::uint64_t seed = 1; seed <= 10; ++seed) {
      CAPTURE(id);
      CAPTURE(seed);
      const double hyperslab = base::Random(seed).uniform(0, 0.2);
      auto model = make_model(id,
                              {{"step", 1},
                               {"regularization", 0.0},
                               {"hyperslab", hyperslab},
                               {"update_size", static_cast<double>(seed % 5)}},
                              2);
      const Stream stream = smooth_stream(60, seed);
      double worst = 0;
      for (std::size_t n = 0; n < 60; ++n) {
        double before = 0;
        double after = 0;
        model->process(stream.input(n), {&stream.targets[n], 1}, {&before, 1});
        model->predict(stream.input(n), {&after, 1});
        worst = std::max(worst, std::abs(after - std::clamp(before, stream.targets[n] - hyperslab,
                                                            stream.targets[n] + hyperslab)));
      }
      CHECK(worst < 1e-10);
    }
  }
}

TEST_CASE("under full updates, the distance to a function in the span never grows") {
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    CAPTURE(seed);
    Case drawn(seed, {{"step", base::Random(seed).uniform(0.1, 1.9)}, {"hyperslab", 0.01}});
    drawn.train(6);
    // The dictionary only grows, so a sum of its first atoms stays in the span.
    VectorXd coefficients(drawn.gram().rows());
    for (double& coefficient : coefficients) coefficient = drawn.random.normal();
    const auto truth = [&](const std::vector<double>& inputs) -> VectorXd {
      return drawn.atoms_at(inputs).topRows(coefficients.size()).transpose() * coefficients;
    };
    const VectorXd on_nodes = truth(drawn.nodes);
    std::vector<double> distances;
    for (int n = 0; n < 40; ++n) {
      const auto u = drawn.input();
      drawn.learn(u, truth(u)[0] + drawn.random.uniform(-0.01, 0.01));
      const VectorXd gap = drawn.at(drawn.nodes) - on_nodes;
      distances.push_back(drawn.inner(gap, gap));
      if (n > 0) CHECK(distances[n] <= distances[n - 1] * (1 + 1e-9));
    }
    CHECK(distances.back() < distances.front());
  }
}

TEST_CASE("an atom that passes the coherence test meets the lemma's bound on linear dependence") {
  int tested = 0;
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    CAPTURE(seed);
    const double delta = base::Random(seed).uniform(0.1, 0.45);
    Case drawn(seed, {{"coherence", delta}});
    drawn.train(40);
    // A pivot of the Cholesky factor is an atom's distance from the span of those before it.
    const MatrixXd gram = drawn.gram();
    const MatrixXd factor = gram.llt().matrixL();
    for (int before = 1; before < gram.rows() && before * delta < 1; ++before, ++tested) {
      const double outside = factor(before, before) * factor(before, before) / gram(before, before);
      CHECK(outside >= 1 - before * delta * delta / (1 - (before - 1) * delta));
    }
  }
  CHECK(tested > 50);
}
