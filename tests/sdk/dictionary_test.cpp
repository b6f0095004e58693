#include <base/random.hpp>
#include <kafbench/sdk/dictionary.hpp>

#include "sdk/instruction_sets.hpp"
#include "support/checks.hpp"

using namespace kafbench;
using test::about;

TEST_CASE("a Gaussian is exact to the rounding of its exponent, down to underflow") {
  test::on_every_instruction_set([] {
    Dictionary dictionary(1, 1);
    dictionary.add(Vector{0}, 1);
    double worst = 0;
    for (int step = 0; step < 37500; ++step) {
      const double x = step / 1000.0;
      const long double exact = std::exp(-0.5L * x * x);
      const auto error =
          static_cast<double>(std::abs(dictionary.evaluate(Vector{x}) - exact) / exact);
      worst = std::max(worst, error / (1 + x * x / 2));
    }
    CHECK(worst < 5e-16);
    CHECK(dictionary.evaluate(Vector{0}) == 1);
    for (const double far : {40.0, 1e10, 1e200}) CHECK(dictionary.evaluate(Vector{far}) == 0);
  });
}

TEST_CASE(
    "a dictionary is the plain sum of its atoms through any additions, removals and replacements") {
  struct Atom {
    Vector centre;
    double weight;
    double sigma;
  };
  test::on_every_instruction_set([] {
    base::Random random(3);
    Dictionary dictionary(3, 1);
    std::vector<Atom> atoms;
    for (int step = 0; step < 120; ++step) {
      const Vector u{random.normal(), random.normal(), random.normal()};
      double sum = 0;
      for (const Atom& atom : atoms) {
        sum += atom.weight *
               std::exp(-squared_distance(u, atom.centre) / (2 * atom.sigma * atom.sigma));
      }
      CHECK(std::abs(dictionary.evaluate(u) - sum) < 1e-13);

      atoms.push_back({u, random.normal(), random.uniform(0.3, 2)});
      dictionary.add(u, atoms.back().weight, atoms.back().sigma);
      if (step % 3 == 2) {
        const std::size_t lost = random.index(atoms.size());
        dictionary.remove(lost);
        erase_at(atoms, lost);
      } else if (step % 4 == 1) {
        const std::size_t place = random.index(atoms.size());
        atoms[place] = {u, random.normal(), random.uniform(0.3, 2)};
        dictionary.replace(place, u, atoms[place].weight, atoms[place].sigma);
      }
      Vector from_first;
      dictionary.squared_distances_from(atoms[0].centre, from_first);
      for (std::size_t i = 0; i < atoms.size(); ++i)
        CHECK(std::abs(from_first[i] - squared_distance(atoms[0].centre, atoms[i].centre)) < 1e-13);
      Vector distances;
      for (const Atom& atom : atoms) distances.push_back(squared_distance(u, atom.centre));
      CHECK(test::largest_difference(dictionary.squared_distances(), distances) < 1e-13);
    }
  });
}

TEST_CASE("the nearest atom is found only within the radius") {
  Dictionary dictionary(1, 1);
  CHECK_FALSE(dictionary.nearest_within(1));
  dictionary.add(Vector{0});
  dictionary.add(Vector{3});
  dictionary.evaluate(Vector{2});
  CHECK(dictionary.nearest_within(1) == 1);
  CHECK_FALSE(dictionary.nearest_within(0.99));
  CHECK(dictionary.largest_value() == about(std::exp(-0.5)));
}

TEST_CASE("a dictionary of any kernel is the plain sum of its atoms") {
  const auto own = [](Input a, Input b) { return std::cos(a[0] - b[0]); };
  const auto plain = [&](Input a, Input b) {
    const double distance = std::hypot((a[0] - b[0]) / 2, (a[1] - b[1]) / 0.5);
    return std::exp(-distance / 0.7) + 0.3 * std::pow(a[0] * b[0] / 4 + a[1] * b[1] * 4 + 1.5, 3) +
           2 * std::exp(-distance * distance / 18) + 0.1 * own(a, b);
  };
  const MercerKernel kernel = MercerKernel::laplace(0.7)
                                  .plus(0.3, MercerKernel::polynomial(3, 1.5))
                                  .plus(2, MercerKernel::gaussian(3))
                                  .plus(0.1, MercerKernel::custom(own))
                                  .with_input_widths(Vector{2, 0.5});
  test::on_every_instruction_set([&] {
    base::Random random(1);
    Dictionary dictionary(2, kernel);
    for (std::size_t n = 0; n < 40; ++n) {
      const Vector u{random.normal(), random.normal()};
      double sum = 0;
      double coherence = 0;
      for (std::size_t i = 0; i < dictionary.size(); ++i) {
        const Input c = dictionary.centre(i);
        sum += dictionary.weight(i) * plain(u, c);
        coherence =
            std::max(coherence, std::abs(plain(u, c)) / std::sqrt(plain(u, u) * plain(c, c)));
      }
      CHECK(dictionary.evaluate(u) == about(sum, 1e-11));
      CHECK(dictionary.is_new(u, coherence + 1e-9));
      CHECK(dictionary.is_new(u, coherence - 1e-9) == dictionary.empty());
      dictionary.add(u, random.normal());
      CHECK(dictionary.values().back() == about(plain(u, u), 1e-12));
      if (n % 4 == 1) dictionary.replace(random.index(dictionary.size()), u, random.normal());
      if (n % 3 == 2) dictionary.remove(random.index(dictionary.size()));
    }
  });
}
