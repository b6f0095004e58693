// Contestants take turns, and the best time of each is compared. A busy machine slows the baseline
// most, so a ratio of means would flatter the vector code.
#pragma once

#include <benchmark/benchmark.h>

#include <functional>

#include "support/plugins.hpp"

namespace kafbench::test {

struct Contestant {
  std::string name;
  std::function<void()> go_through_stream;
};

/// Nanoseconds of processor time, from one turn.
double time_a_sample(const Contestant& contestant, const Stream& stream);

/// Sets the counter NAME_ns for each, and returns those times: the best per sample.
std::vector<double> race(benchmark::State& state, const Stream& stream,
                         const std::vector<Contestant>& contestants);

/// Inputs uniform on [−1, 1], and a smooth target with noise. It is too long for a processor to
/// learn its branches by heart.
Stream uniform_stream(std::size_t dimension, std::uint64_t seed = 1, std::size_t samples = 4096);

/// The baseline: one plain std::exp pass over so many Gaussians for each sample.
Contestant plain_pass(const Stream& stream, std::size_t atoms);

/// Through the plugin interface, as one block.
Contestant learning(const std::string& name, host::Model& model, const Stream& stream);

/// Has `run` timed once for each instruction set that has vectors of 256 bits or more, or else for
/// the best. The SDK and the shipped plugins are pinned to it. It takes so many turns, or else
/// three seconds. Call it before main(), or from before_benchmarks().
bool for_each_instruction_set(const std::string& name,
                              const std::function<void(benchmark::State&)>& run, int turns = 0);

/// Has main() call `add` first, when the plugins can be loaded.
bool before_benchmarks(std::function<void()> add);

}  // namespace kafbench::test
