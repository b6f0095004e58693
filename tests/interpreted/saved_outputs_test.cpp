#include <base/random.hpp>
#include <host/blueprint.hpp>

#include "bench.hpp"

using namespace kafbench;
using namespace kafbench::test;

TEST_CASE("the objects of several outputs are saved and loaded together, complex or by parts") {
  const Bench bench;
  bench.write("noisy.py", R"(
import numpy as np
class Real:
    def __init__(self, dimension): self.w = np.zeros(dimension)
    def predict(self, u): return self.w @ u
    def learn(self, u, d): self.w = self.w + 0.1 * np.random.rand() * (d - self.w @ u) * u.conj()
class Complex(Real):
    kafbench = {"complex": True}
)");
  // Two complex inputs and two complex targets.
  constexpr std::size_t width = 4;
  constexpr std::size_t half = 20 * width;
  base::Random random(1);
  std::vector<double> inputs(2 * half);
  std::vector<double> targets(2 * half);
  for (std::vector<double>* numbers : {&inputs, &targets})
    std::ranges::generate(*numbers, [&] { return random.normal(); });

  for (const std::string name : {"noisy.py:Real", "noisy.py:Complex"}) {
    const auto plugin = host::open_plugin(
        {.language = host::Language::python, .name = name, .folder = bench.path().string()});
    CHECK(plugin->takes_complex() == name.ends_with("Complex"));
    const host::Blueprint blueprint{.plugin = plugin.get(), .seed = 1};
    const host::Shape shape{{width, width, plugin->takes_complex()}};
    std::vector<double> unbroken(2 * half);
    blueprint.make(shape)->process(inputs, targets, unbroken);

    std::vector<double> resumed(2 * half);
    const auto first = blueprint.make(shape);
    first->process(inputs, targets, std::span(resumed).first(half));
    const auto second = blueprint.make(shape);
    second->load(first->save());
    second->process(std::span(inputs).last(half), std::span(targets).last(half),
                    std::span(resumed).last(half));
    CHECK(resumed == unbroken);
    CHECK(unbroken[2 * half - 1] != unbroken[2 * half - 3]);
  }
}
