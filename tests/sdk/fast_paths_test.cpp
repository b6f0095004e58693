// Each vector routine against its plain twin, at every length around the edges of its vectors.
#include <algorithm>
#include <base/random.hpp>
#include <kafbench/sdk.hpp>
#include <numeric>
#include <utility>

#include "instruction_sets.hpp"
#include "support/checks.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

Vector drawn(base::Random& random, std::size_t count, double low, double high) {
  Vector values(count);
  for (double& value : values) value = random.uniform(low, high);
  return values;
}

Vector of_kind(std::size_t kind, Vector a) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (kind == 2) a[i] = std::floor(40 * a[i]);  // ties
    if (kind == 3 && a[i] < 0.93) a[i] = 0;       // few that reach the input
    if (kind == 4 && i % 16 == 3) a[i] += 1;      // all the best in one lane
  }
  return a;
}

std::vector<std::size_t> plainly_largest(std::size_t wanted, const Vector& a, const Vector& b) {
  std::vector<std::size_t> order(a.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return a[i] * b[i]; });
  order.resize(std::min(wanted, order.size()));
  std::ranges::sort(order);
  return order;
}

}  // namespace

TEST_CASE("the largest products and scores are those of a stable sort, whatever the ties") {
  on_every_instruction_set([] {
    base::Random random(1);
    Selection selection;
    for (std::size_t round = 0; round < 1500; ++round) {
      const std::size_t count = round % 100 == 0 ? 1500 : 1 + random.index(150);
      const Vector a = of_kind(round % 5, drawn(random, count, 0, 1));
      const Vector b = round % 5 < 2 ? drawn(random, count, 1, 9) : Vector(count, 2);
      const std::size_t wanted = 1 + random.index(10);
      selection.keep_largest_products(wanted, a, b);
      std::vector found(selection.atoms().begin(), selection.atoms().end());
      std::ranges::sort(found);
      REQUIRE(found == plainly_largest(wanted, a, b));

      Vector scores = a;
      for (double& score : scores) score = score == 0 ? -HUGE_VAL : score - 1;
      selection.keep_largest(wanted, scores);
      found.assign(selection.atoms().begin(), selection.atoms().end());
      std::ranges::sort(found);
      REQUIRE(found == plainly_largest(wanted, scores, Vector(count, 1)));
    }
  });
}

TEST_CASE("the least ratio and the nearest atom are the first of their ties") {
  on_every_instruction_set([] {
    base::Random random(6);
    for (std::size_t count = 1; count < 200; ++count) {
      Vector a = of_kind(2, drawn(random, count, 0.03, 0.3));
      for (double& entry : a) entry *= random.index(2) == 0 ? 1 : -1;
      const Vector b = of_kind(2, drawn(random, count, 0.03, 0.1));
      CHECK(least_ratio(a, b) ==
            least_of(count, [&](std::size_t i) { return std::abs(a[i] / b[i]); }));

      Dictionary dictionary(1, 3);
      for (const double centre : a) dictionary.add(Vector{centre});
      dictionary.evaluate(Vector{0});
      const std::size_t nearest = least_of(count, [&](std::size_t i) { return std::abs(a[i]); });
      CHECK(dictionary.nearest_within(HUGE_VAL) == nearest);
      CHECK(dictionary.largest_value() == dictionary.values()[nearest]);
    }
  });
}

TEST_CASE(
    "cosines match the standard library's at any angle, and stop at the end of their vector") {
  on_every_instruction_set([] {
    base::Random random(7);
    for (const double reach : {1e-3, 2.0, 50.0, 3.1e6, 1e18}) {
      for (std::size_t count = 0; count < 60; ++count) {
        const Vector angles = drawn(random, count + 1, -reach, reach);
        Vector values = angles;
        take_cosines(std::span(values).first(count));
        for (std::size_t i = 0; i < count; ++i)
          REQUIRE(std::abs(values[i] - std::cos(angles[i])) < 1e-15);
        CHECK(values.back() == angles.back());
      }
    }
  });
}

TEST_CASE("a sorted vector stays sorted as any entry is replaced, whatever the ties") {
  on_every_instruction_set([] {
    base::Random random(9);
    for (std::size_t round = 0; round < 600; ++round) {
      Vector plain = of_kind(2, drawn(random, 1 + round % 30, 0, 0.5));
      Vector sorted = plain;
      std::ranges::sort(sorted);
      const double fresh = round % 7 == 0 ? HUGE_VAL : static_cast<double>(random.index(24)) - 2;
      replace_in_sorted(sorted, std::exchange(plain[0], fresh), fresh);
      std::ranges::sort(plain);
      REQUIRE(sorted == plain);
    }
  });
}

TEST_CASE("a comparison finds the one entry that is less, wherever it is") {
  on_every_instruction_set([] {
    for (const std::size_t count : {1, 7, 8, 9, 127, 128, 129, 300}) {
      const Vector limits(count, 1);
      Vector values(count + 8, 0);
      std::fill_n(values.begin(), count, 1);
      CHECK_FALSE(any_less(Values(values).first(count), limits));
      for (std::size_t i = 0; i < count; values[i++] = 1) {
        values[i] = 0.5;
        CHECK(any_less(Values(values).first(count), limits));
      }
    }
  });
}

TEST_CASE("exponentials match the standard library's, and stop at the end of their vector") {
  on_every_instruction_set([] {
    base::Random random(2);
    for (std::size_t count = 0; count < 20; ++count) {
      const Vector exponents = drawn(random, count + 1, -700, 700);
      Vector values = exponents;
      exponentiate(std::span(values).first(count));
      for (std::size_t i = 0; i < count; ++i)
        CHECK(std::abs(values[i] / std::exp(exponents[i]) - 1) < 2e-13);
      CHECK(values.back() == exponents.back());
    }
  });
}

TEST_CASE("a small system's solution has no residual, at any scale") {
  on_every_instruction_set([] {
    base::Random random(3);
    for (std::size_t size = 1; size <= SmallSystem::most_rows; ++size) {
      const Vector points = drawn(random, size, 0, 5);
      Vector units = drawn(random, size, -150, 150);
      exponentiate(units);
      const auto entry = [&](std::size_t i, std::size_t j) {
        return units[i] * units[j] * std::exp(-std::abs(points[i] - points[j]));
      };
      SmallSystem system(size);
      for (std::size_t i = 0; i < size * size; ++i)
        system.set(i / size, i % size, entry(i / size, i % size));
      Vector x = units;
      const double form = system.solve(x);
      CHECK(form == about(dot(x, units), 1e-11));
      for (std::size_t i = 0; i < size; ++i) {
        double sum = 0;
        for (std::size_t j = 0; j < size; ++j) sum += entry(i, j) * x[j];
        CHECK(std::abs(sum / units[i] - 1) < 1e-11);
      }
    }
  });
}

TEST_CASE("a window finds its most coherent atom") {
  on_every_instruction_set([] {
    base::Random random(4);
    Dictionary dictionary(1, 0.1);
    RecentInputs window(1, 5);
    for (std::size_t atoms = 1; atoms <= 75; ++atoms) {
      const Vector u = drawn(random, 1, 0, 1);
      dictionary.evaluate(u);
      window.push(dictionary, u);
      dictionary.add(u);
      window.add_atom(u, 0.1);
      const Vector g = drawn(random, window.samples().size(), 0, 1);
      double highest = 0;
      for (std::size_t i = 0; i < atoms; ++i) {
        Vector f;
        for (const auto& sample : window.samples()) f.push_back(sample.values[i]);
        highest = std::max(highest, std::pow(dot(f, g), 2) / dot(f, f));
      }
      CHECK(window.any_coherent(g, highest * (1 - 1e-12)));
      CHECK_FALSE(window.any_coherent(g, highest * (1 + 1e-12)));
    }
  });
}

TEST_CASE("a window's products follow its samples and its atoms") {
  base::Random random(8);
  Dictionary dictionary(1, 0.3);
  RecentInputs window(1, 5);
  RecentProducts products(5);
  for (int step = 0; step < 40; ++step) {
    const Vector u = drawn(random, 1, 0, 1);
    dictionary.evaluate(u);
    window.push(dictionary, u);
    products.follow_push(window);
    if (step % 3 != 1) {
      dictionary.add(u);
      window.add_atom(u, 0.3);
      products.follow_added_atom(window);
    }
    const auto rows = window.samples();
    const Vector z = drawn(random, rows.size(), -1, 1);
    Vector sum(dictionary.size());
    window.add_transposed(sum, z);
    for (std::size_t i = 0; i < rows.size(); ++i) add_scaled(sum, -z[i], rows[i].values);
    CHECK(dot(sum, sum) < 1e-28);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t j = 0; j < rows.size(); ++j)
        CHECK(std::abs(products(i, j) - dot(rows[i].values, rows[j].values)) < 1e-13);
    }
  }
}

TEST_CASE("an atom keeps its slot, and a new one takes the slot that was left") {
  Slots slots;
  for (std::size_t atom = 0; atom < 4; ++atom) CHECK(slots.add() == atom);
  slots.remove(1);
  CHECK(slots.add() == 1);
  CHECK((std::array{slots[0], slots[1], slots[2], slots[3]} ==
         std::array<std::size_t, 4>{0, 2, 3, 1}));
  CHECK(slots.extent() == 4);
}

TEST_CASE("a matrix and a dictionary lose any one of their atoms and keep the rest") {
  on_every_instruction_set([] {
    constexpr std::size_t size = 25;
    base::Random random(5);
    const Vector centres = drawn(random, 2 * size, 0, 1);
    for (std::size_t lost = 0; lost < size; ++lost) {
      Vector x = drawn(random, size, 1, 2);
      SquareMatrix matrix;
      matrix.resize(size);
      matrix.add_outer(1, x);
      Dictionary dictionary(2, 1);
      for (std::size_t i = 0; i < size; ++i) dictionary.add(Values(centres).subspan(2 * i, 2));
      matrix.remove(lost);
      dictionary.remove(lost);
      erase_at(x, lost);
      x.push_back(0);
      matrix.resize(size);
      Vector product;
      matrix.multiply(Vector(size, 1), product);
      scale(x, std::accumulate(x.begin(), x.end(), 0.0));
      CHECK(largest_difference(product, x) < 1e-12);
      dictionary.evaluate(Vector{0, 0});
      for (std::size_t i = 0; i + 1 < size; ++i) {
        const Values centre = Values(centres).subspan(2 * (i < lost ? i : i + 1), 2);
        CHECK(dictionary.squared_distances()[i] == about(dot(centre, centre)));
      }
    }
  });
}

TEST_CASE("a matrix of any size gains zeros, however often it has lost a row") {
  on_every_instruction_set([] {
    SquareMatrix matrix;
    for (std::size_t size = 1; size < 45; ++size) {
      matrix.resize(size);
      for (std::size_t round = 0; round < 10; ++round) {
        matrix.add_outer(1, Vector(size, 1));
        matrix.remove(round % size);
        matrix.resize(size);
        for (std::size_t i = 0; i < size; ++i)
          REQUIRE(std::abs(matrix(i, size - 1)) + std::abs(matrix(size - 1, i)) == 0);
      }
    }
  });
}
