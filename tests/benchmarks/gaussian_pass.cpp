#include <kafbench/sdk/dictionary.hpp>

#include "race.hpp"

namespace kafbench::test {
namespace {

void gaussian_pass(benchmark::State& state) {
  constexpr std::size_t atoms = 1024;
  const Stream stream = uniform_stream(4);
  const Stream centres = uniform_stream(4, 99, atoms);
  Dictionary dictionary(4, 0.5);
  for (std::size_t i = 0; i < atoms; ++i) dictionary.add(centres.input(i), centres.targets[i]);
  const auto passes = [&] {
    for (std::size_t n = 0; n < stream.targets.size(); ++n)
      benchmark::DoNotOptimize(dictionary.evaluate(stream.input(n)));
  };
  const auto times = race(state, stream, {plain_pass(stream, atoms), {"pass", passes}});
  state.counters["of_plain"] = times[1] / times[0];
}

const bool has_pass = for_each_instruction_set("target/pass/1024", gaussian_pass);

}  // namespace
}  // namespace kafbench::test
