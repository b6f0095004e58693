#include <Eigen/LU>
#include <base/random.hpp>
#include <kafbench/sdk/dictionary.hpp>
#include <kafbench/sdk/eigen.hpp>
#include <kafbench/sdk/gram_inverse.hpp>
#include <kafbench/sdk/root_free_cholesky.hpp>
#include <kafbench/sdk/symmetric_matrix.hpp>

#include "sdk/instruction_sets.hpp"
#include "support/checks.hpp"

using namespace kafbench;
using test::about;

namespace {

Vector random_vector(base::Random& random, std::size_t size) {
  Vector vector(size);
  for (double& entry : vector) entry = random.normal();
  return vector;
}

double kernel(double a, double b) { return std::exp(-(a - b) * (a - b)) + (a == b ? 0.01 : 0); }

Eigen::MatrixXd gram(const Vector& points) {
  const auto size = static_cast<Eigen::Index>(points.size());
  return Eigen::MatrixXd::NullaryExpr(
      size, size, [&](Eigen::Index i, Eigen::Index j) { return kernel(points[i], points[j]); });
}

}  // namespace

TEST_CASE("vector operations agree with plain loops at every length") {
  test::on_every_instruction_set([] {
    base::Random random(1);
    for (std::size_t size = 1; size < 40; ++size) {
      Vector x = random_vector(random, size);
      Vector y = random_vector(random, size);
      Vector plain_x(size);
      Vector plain_y(size);
      double product = 0;
      for (std::size_t i = 0; i < size; ++i) {
        product += x[i] * y[i];
        const double changed = 0.5 * (y[i] + 3 * x[i] + x[i] * x[i]);
        plain_x[i] = 0.6 * x[i] + 0.8 * changed;
        plain_y[i] = 0.6 * changed - 0.8 * x[i];
      }
      CHECK(std::abs(dot(x, y) - product) < 1e-13);
      add_scaled(y, 3, x);
      add_squares(y, x);
      scale(y, 0.5);
      rotate(x, y, 0.6, 0.8);
      CHECK(test::largest_difference(x, plain_x) < 1e-14);
      CHECK(test::largest_difference(y, plain_y) < 1e-14);
    }
  });
}

TEST_CASE("a factor that follows outer products solves as a direct inverse does") {
  base::Random random(2);
  Eigen::MatrixXd matrix = gram(random_vector(random, 30));
  Cholesky factor;
  factor.factor(30, [&](std::size_t i, std::size_t j) {
    return matrix(static_cast<Eigen::Index>(i), static_cast<Eigen::Index>(j));
  });
  for (int step = 0; step < 200; ++step) {
    const Vector b = random_vector(random, 30);
    const Eigen::VectorXd direct = matrix.inverse() * as_eigen(b);
    Vector x = b;
    CHECK(factor.solve(x) == about(direct.dot(as_eigen(b)), 1e-10));
    CHECK((as_eigen(x) - direct).norm() < 1e-10 * direct.norm());
    factor.add_outer(0.5, b);
    matrix += 0.5 * as_eigen(b) * as_eigen(b).transpose();
  }
}

TEST_CASE("a Gram inverse stays the direct one through thousands of additions and removals") {
  base::Random random(4);
  GramInverse inverse;
  Vector points;
  Vector q;
  for (int step = 0; step < 5000; ++step) {
    const double point = random.uniform(-3, 3);
    Vector k;
    for (const double other : points) k.push_back(kernel(point, other));
    inverse.project(k, kernel(point, point), q);
    inverse.append(k, kernel(point, point), q);
    points.push_back(point);
    if (points.size() > 25) {
      const std::size_t lost = random.index(points.size());
      inverse.remove(lost);
      erase_at(points, lost);
    }
    if (step % 100 != 9) continue;

    const Eigen::MatrixXd direct = gram(points).inverse();
    const Vector b = random_vector(random, points.size());
    Vector x(b.size());
    inverse.solve(b, x);
    CHECK((as_eigen(x) - direct * as_eigen(b)).norm() < 1e-10 * as_eigen(x).norm());
    Eigen::Index least = 0;
    as_eigen(x).cwiseQuotient(direct.diagonal()).cwiseAbs().minCoeff(&least);
    CHECK(inverse.least_needed(x) == least);
  }
}

TEST_CASE("a Gram inverse that looks first drops the atom that adding and then choosing would") {
  test::on_every_instruction_set([] {
    base::Random random(5);
    GramInverse inverse;
    GramInverse::Projection projection;
    Vector points;
    Vector targets;
    Vector weights;
    int refused = 0;
    for (int step = 0; step < 150; ++step) {
      const double point = random.uniform(-9, 9);
      Vector k;
      for (const double other : points) k.push_back(kernel(point, other));
      inverse.project(k, kernel(point, point), projection);
      points.push_back(point);
      targets.push_back(random.normal());
      const Eigen::MatrixXd direct = gram(points).inverse();
      const Eigen::VectorXd extended = direct * as_eigen(targets);
      Eigen::Index least = 0;
      extended.cwiseQuotient(direct.diagonal()).cwiseAbs().minCoeff(&least);
      const double weight = (targets.back() - dot(k, weights)) / projection.left_over;
      REQUIRE(inverse.least_needed(weights, projection, weight) == least);

      inverse.append(projection);
      weights.assign(extended.begin(), extended.end());
      if (points.size() <= 21) continue;
      refused += least == 21 ? 1 : 0;
      inverse.remove(least, weights);
      for (Vector* entries : {&points, &targets, &weights}) erase_at(*entries, least);
      CHECK((as_eigen(weights) - gram(points).inverse() * as_eigen(targets)).norm() <
            1e-10 * extended.norm());
    }
    CHECK(refused > 10);
    CHECK(refused < 120);
  });
}

TEST_CASE("a symmetric matrix is a plain one, through any order of its operations") {
  test::on_every_instruction_set([] {
    base::Random random(6);
    SymmetricMatrix matrix;
    SquareMatrix plain;
    Vector product;
    Vector expected;
    for (int step = 0; step < 1500; ++step) {
      const std::size_t size = plain.size();
      const Vector x = random_vector(random, size + 1);
      const std::size_t operation = random.index(6);
      if (size == 0 || (operation < 2 && size < 35)) {
        matrix.append(x);
        plain.append(x);
      } else if (operation < 3) {
        const std::size_t lost = random.index(size);
        matrix.remove(lost);
        plain.remove(lost);
      } else if (operation == 3) {
        matrix.add_outer(-x.back(), x);
        plain.add_outer(-x.back(), x);
      } else if (operation == 4) {
        const double factor = step % 50 == 0 ? 0 : 0.4;
        matrix.scale(factor);
        for (std::size_t i = 0; i < size; ++i) scale(plain.row(i), factor);
      } else {
        matrix.multiply(x, product);
        plain.multiply(x, expected);
        REQUIRE(test::largest_difference(product, expected) < 1e-12);
      }
    }
    CHECK(matrix.size() > 25);
  });
}

TEST_CASE("a factor without square roots gives the gain that a direct inverse does") {
  test::on_every_instruction_set([] {
    for (const Eigen::Index size : {1, 5, 30}) {
      base::Random random(7);
      Eigen::MatrixXd matrix = 0.1 * Eigen::MatrixXd::Identity(size, size);
      RootFreeCholesky factor(size, 0.1);
      for (int step = 0; step < 60; ++step) {
        Vector x = random_vector(random, size);
        matrix = 0.95 * matrix + as_eigen(x) * as_eigen(x).transpose();
        const Eigen::VectorXd direct = matrix.inverse() * as_eigen(x);
        factor.shrink(0.95, Vector(size));
        factor.add_and_solve(x);
        CHECK((as_eigen(x) - direct).norm() < 1e-10 * direct.norm());
      }
    }
  });
}

TEST_CASE("a dictionary or a matrix past its limit is refused before it takes the memory") {
  CHECK_CONTAINS(test::error_of([] { SquareMatrix().resize(16385); }), "limit of 2 GiB");
  CHECK_CONTAINS(test::error_of([] { Dictionary(200'000'000, 1).add({}); }), "limit of 2 GiB");
}
