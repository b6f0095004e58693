// How a step's time, and a model's memory, grow with the atoms and the dimension.
#include <malloc.h>

#include <cmath>

#include "race.hpp"

namespace kafbench::test {
namespace {

double heap_in_use() {
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
}

// At a coherence this high every new input is an atom, and an input that has been one is not new.
void growth(benchmark::State& state, const char* id, bool is_projection) {
  const auto atoms = static_cast<std::size_t>(state.range(0));
  const auto dimension = static_cast<std::size_t>(state.range(1));
  const Stream centres = uniform_stream(dimension, 1, atoms);
  Stream stream{.dimension = dimension};
  for (std::size_t n = 0; n < 512; ++n) {
    const std::span input = centres.input(n * 7919 % atoms);
    stream.inputs.insert(stream.inputs.end(), input.begin(), input.end());
    stream.targets.push_back(centres.targets[n * 7919 % atoms]);
  }
  const double width = std::sqrt(static_cast<double>(dimension)) / 4;
  const test::Settings settings =
      is_projection ? test::Settings{{"coherence", 1 - 1e-9}, {"sigmas", host::Value{width}}}
                    : test::Settings{{"budget", static_cast<double>(atoms)}, {"sigma", width}};
  for (const auto& [name, plugin] : shipped_plugins().plugins())
    plugin->pin_instruction_set(plugin->instruction_sets().at(0));
  make_model(id, settings, dimension);  // loads the plugins before the heap is read
  const double before = heap_in_use();
  auto model = make_model(id, settings, dimension);
  process(*model, centres);
  state.counters["heap_per_atom"] = (heap_in_use() - before) / static_cast<double>(atoms);
  state.counters["state_per_atom"] =
      static_cast<double>(model->bytes().value_or(0)) / static_cast<double>(atoms);
  race(state, stream, {learning("step", *model, stream)});
  if (model->atoms() != atoms) state.SkipWithError("the dictionary has another size");
}

BENCHMARK_CAPTURE(growth, analytical, "l2-analytical", true)
    ->ArgsProduct({{100, 1000, 10000}, {4}})
    ->ArgsProduct({{1000}, {16, 64}})
    ->MinTime(3);
BENCHMARK_CAPTURE(growth, chypass, "chypass", true)
    ->ArgsProduct({{100, 1000, 10000}, {4}})
    ->MinTime(3);
BENCHMARK_CAPTURE(growth, finite_sample, "l2-finite-sample", true)
    ->ArgsProduct({{100, 1000}, {4}})
    ->MinTime(3);
BENCHMARK_CAPTURE(growth, krls_t, "krls-t", false)->ArgsProduct({{100, 1000}, {4}})->MinTime(3);

}  // namespace
}  // namespace kafbench::test
