#include <base/random.hpp>
#include <complex>
#include <deque>
#include <kafbench/sdk/group_fft.hpp>
#include <kafbench/sdk/long_filters.hpp>
#include <kafbench/sdk/root_free_cholesky.hpp>
#include <kafbench/sdk/rough_matrix.hpp>
#include <numbers>

#include "instruction_sets.hpp"
#include "support/checks.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

Vector normal_numbers(std::size_t count, base::Random& random) {
  Vector numbers(count);
  for (double& number : numbers) number = random.normal();
  return numbers;
}

void check_transform(std::size_t points) {
  CAPTURE(points);
  constexpr std::size_t lanes = GroupFft::signals;
  base::Random random(points);
  const Vector x = normal_numbers(points * lanes, random);
  Vector real((points / 2 + 1) * lanes);
  Vector imaginary = real;
  const GroupFft fft(points);
  fft.forward(x, real, imaginary);

  double worst = 0;
  for (std::size_t i = 0; i < real.size(); ++i) {
    std::complex<double> sum = 0;
    for (std::size_t n = 0; n < points; ++n) {
      const auto turns = static_cast<double>(i / lanes * n % points);
      sum += x[n * lanes + i % lanes] *
             std::polar(1.0, -2 * std::numbers::pi * turns / static_cast<double>(points));
    }
    worst = std::max(worst, std::abs(sum - std::complex(real[i], imaginary[i])));
  }
  CHECK(worst < 1e-12);
  Vector back(x.size());
  fft.inverse(real, imaginary, back);
  CHECK(largest_difference(back, x) < 1e-13);
}

void check_passes(std::size_t size) {
  CAPTURE(size);
  base::Random random(size);
  Vector w = normal_numbers(size, random);
  w[size / 2] = 0;
  const Vector x = normal_numbers(size, random);
  const Vector u = normal_numbers(size, random);

  Vector fused = w;
  Vector apart = w;
  const FilterSums sums = filter_sums_after(fused, 0.3, x, u);
  add_scaled(apart, 0.3, x);
  CHECK(fused == apart);
  CHECK(sums.output == filter_sums(apart, u).output);
  CHECK(sums.output == about(dot(apart, u), 1e-11));
  CHECK(sums.power == about(dot(u, u), 1e-13));

  Vector signs(size);
  Vector weighed(size);
  Vector pulled = w;
  take_signs(signs, w);
  weigh_by_sizes(w, 0.2, 3, x, weighed);
  pull_towards_zero(pulled, 0.1, 2);
  double sizes = 0;
  for (std::size_t i = 0; i < size; ++i) {
    const double sign = w[i] == 0 ? 0 : std::copysign(1, w[i]);
    sizes += std::abs(w[i]);
    CHECK(signs[i] == sign);
    CHECK(weighed[i] == about((0.2 + 3 * std::abs(w[i])) * x[i], 1e-14));
    CHECK(std::abs(pulled[i] - (w[i] - 0.1 * sign / (1 + 2 * std::abs(w[i])))) < 1e-15);
  }
  CHECK(std::abs(sum_of_sizes(w) - sizes) < 1e-12);
}

}  // namespace

TEST_CASE("a group's FFT is the discrete Fourier transform of each signal, at any even length") {
  on_every_instruction_set([] {
    for (const std::size_t points : {2, 4, 6, 8, 10, 16, 24, 32, 74, 90, 256, 320})
      check_transform(points);
  });
}

TEST_CASE("the passes of a long filter are their plain loops, and the fused one to the last bit") {
  on_every_instruction_set([] {
    for (const std::size_t size : {1, 7, 32, 45, 130}) check_passes(size);
  });
}

TEST_CASE("a history has the latest inputs, whether they shift or jump, and after it is loaded") {
  for (const std::size_t window : {1, 3, 40}) {
    constexpr std::size_t length = 9;
    base::Random random(window);
    InputHistory history(length, window);
    std::deque<Vector> plain(window, Vector(length));
    bool are_equal = true;
    for (std::size_t n = 0; n < 3000; ++n) {
      Vector u = normal_numbers(length, random);
      const bool shifts = random.uniform() < (n / 500 % 2 == 0 ? 0.98 : 0.1);
      if (shifts) std::copy_n(plain[0].begin(), length - 1, u.begin() + 1);
      are_equal = are_equal && history.is_followed_by(u) == shifts;
      history.push(u);
      plain.push_front(u);
      plain.pop_back();
      if (n % 97 == 0) {
        Archive saving(1);
        saving(history);
        const std::string bytes = std::move(saving).finish();
        history = InputHistory(length, window);
        Archive(bytes, 1)(history);
      }
      for (std::size_t age = 0; age < window; ++age)
        are_equal = are_equal && std::ranges::equal(history[age], plain[age]);
    }
    CHECK(are_equal);
  }
}

TEST_CASE("a rough product is within the doubt that it states, which is small") {
  on_every_instruction_set([] {
    constexpr std::size_t size = 75;
    base::Random random(1);
    std::vector<Vector> rows(size, Vector(size));
    RoughMatrix rough;
    for (std::size_t i = 0; i < size; ++i) {
      rough.grow_to(i + 1);
      for (std::size_t j = 0; j <= i; ++j) {
        rough.set(i, j, rows[i][j] = std::exp(-20 * random.uniform()));
        rough.set(j, i, rows[j][i] = i == j ? 1 : random.uniform());
      }
    }
    Vector product;
    const Doubt doubt = rough.multiply(rows[30], product);
    CHECK(doubt.amount < 1e-3);
    for (std::size_t i = 0; i < size; ++i) {
      const double exact = dot(rows[i], rows[30]);
      CHECK(std::abs(product[i] - exact) <= doubt.share * exact + doubt.amount);
    }
  });
}

TEST_CASE("a large root-free factor solves with the sum of its outer products") {
  on_every_instruction_set([] {
    for (const std::size_t size : {13, 16, 30, 65}) {
      CAPTURE(size);
      base::Random random(size);
      RootFreeCholesky factor(size, 0.5);
      std::vector<Vector> seen;
      Vector gain;
      for (std::size_t n = 0; n < 100; ++n) {
        gain = seen.emplace_back(normal_numbers(size, random));
        factor.add_and_solve(gain);
      }
      Vector product(size);
      add_scaled(product, 0.5, gain);
      for (const Vector& x : seen) add_scaled(product, dot(x, gain), x);
      CHECK(largest_difference(product, seen.back()) < 1e-11);
    }
  });
}
