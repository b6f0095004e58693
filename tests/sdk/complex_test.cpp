#include <Eigen/LU>
#include <base/random.hpp>
#include <kafbench/sdk/complex_root_free_cholesky.hpp>

#include "instruction_sets.hpp"
#include "support/checks.hpp"

using namespace kafbench;

namespace {

ComplexVector complex_draws(base::Random& random, std::size_t size) {
  ComplexVector x(size);
  for (Complex& entry : x) entry = {random.normal(), random.normal()};
  return x;
}

void check_complex_routines(base::Random& random, std::size_t size) {
  CAPTURE(size);
  // Each has one entry to spare, which must be neither read nor written.
  const ComplexVector a = complex_draws(random, size + 1);
  const ComplexVector b = complex_draws(random, size + 1);
  const Complex factor(0.3, -1.7);
  Complex plain_dot;
  Complex plain_conjugate_dot;
  double plain_norm = 0;
  ComplexVector sum = a, conjugate_sum = a, own_sum = a;
  for (std::size_t i = 0; i < size; ++i) {
    plain_dot += a[i] * b[i];
    plain_conjugate_dot += a[i] * std::conj(b[i]);
    plain_norm += std::norm(a[i]);
    sum[i] += factor * b[i];
    conjugate_sum[i] += factor * std::conj(b[i]);
    own_sum[i] += factor * a[i];
  }
  const ComplexValues head = ComplexValues(a).first(size);
  CHECK(std::abs(dot(head, b) - plain_dot) < 1e-13);
  CHECK(std::abs(dot_conjugate(head, b) - plain_conjugate_dot) < 1e-13);
  CHECK(std::abs(squared_norm(head) - plain_norm) < 1e-12);

  ComplexVector y = a;
  add_scaled(std::span(y).first(size), factor, b);
  CHECK(test::largest_difference(parts_of(y), parts_of(sum)) < 1e-14);
  y = a;
  add_scaled_conjugate(std::span(y).first(size), factor, b);
  CHECK(test::largest_difference(parts_of(y), parts_of(conjugate_sum)) < 1e-14);
  y = a;
  add_scaled(std::span(y).first(size), factor, y);
  CHECK(test::largest_difference(parts_of(y), parts_of(own_sum)) < 1e-14);
}

}  // namespace

TEST_CASE("complex vector arithmetic equals plain loops, at every length") {
  test::on_every_instruction_set([] {
    base::Random random(1);
    for (std::size_t size = 0; size < 20; ++size) check_complex_routines(random, size);
  });
}

TEST_CASE("a complex root-free factor solves as the inverse of its Hermitian matrix does") {
  test::on_every_instruction_set([] {
    base::Random random(2);
    for (const Eigen::Index size : {1, 2, 3, 4, 5, 8, 11}) {
      CAPTURE(size);
      Eigen::MatrixXcd matrix = 0.1 * Eigen::MatrixXcd::Identity(size, size);
      ComplexRootFreeCholesky factor(size, 0.1);
      for (int step = 0; step < 25; ++step) {
        ComplexVector x = complex_draws(random, size);
        const Eigen::Map<Eigen::VectorXcd> column(x.data(), size);
        matrix = 0.95 * matrix + column.conjugate() * column.transpose();
        const Eigen::VectorXcd direct = matrix.partialPivLu().solve(column.conjugate());
        factor.shrink(0.95, Vector(size));
        factor.add_and_solve(x);
        CHECK((column - direct).norm() < 1e-10 * direct.norm());
      }
    }
  });
}

TEST_CASE("an archive keeps both parts of complex numbers, vectors and spans") {
  Complex number(1, -2);
  ComplexVector grown{{3, 4}, {5, 6}};
  ComplexVector fixed{{7, 8}};
  Archive saver(1);
  saver(number, grown, std::span(fixed));
  const std::string bytes = std::move(saver).finish();

  number = 0, grown.clear(), fixed[0] = 0;
  Archive loader(bytes, 1);
  loader(number, grown, std::span(fixed));
  CHECK(number == Complex(1, -2));
  CHECK(grown == ComplexVector{{3, 4}, {5, 6}});
  CHECK(fixed[0] == Complex(7, 8));

  fixed.resize(2);
  CHECK_CONTAINS(test::error_of([&] { Archive(bytes, 1)(number, grown, std::span(fixed)); }),
                 "does not fit");
}
