// One pass over a dictionary, against a plain std::exp loop that is built with the same flags.
//
// The two are timed in turn within each iteration, and the best time of each is compared. A busy
// machine slows the baseline most, so a ratio of means would flatter the vector code.
#include <benchmark/benchmark.h>

#include <chrono>
#include <cmath>
#include <kafbench/sdk/dictionary.hpp>
#include <kafbench/sdk/instruction_set.hpp>
#include <random>
#include <string>

namespace {

using namespace kafbench;

constexpr std::size_t dimension = 4;
constexpr std::size_t atoms = 1024;
constexpr std::size_t passes = 32;  // in one timing

// The best nanoseconds per pass so far.
template <class Pass>
void time_passes(double& best, const Vector& inputs, const Pass& pass) {
  const auto start = std::chrono::steady_clock::now();
  for (std::size_t n = 0; n < passes; ++n)
    benchmark::DoNotOptimize(pass(Input(inputs).subspan(n * dimension, dimension)));
  const std::chrono::duration<double, std::nano> elapsed = std::chrono::steady_clock::now() - start;
  best = std::min(best, elapsed.count() / passes);
}

void gaussian_pass(benchmark::State& state, std::size_t instruction_set) {
  pin_instruction_set(instruction_set);
  std::mt19937_64 engine(1);
  const auto draw = [&](std::size_t count) {
    Vector values(count);
    for (double& value : values) value = std::uniform_real_distribution(-1.0, 1.0)(engine);
    return values;
  };
  const Vector centres = draw(atoms * dimension);
  const Vector weights = draw(atoms);
  const Vector inputs = draw(passes * dimension);
  Dictionary dictionary(dimension, 0.5);
  for (std::size_t i = 0; i < atoms; ++i)
    dictionary.add(Input(centres).subspan(i * dimension, dimension), weights[i]);

  const auto plain = [&](Input u) {
    double sum = 0;
    for (std::size_t i = 0; i < atoms; ++i) {
      double distance = 0;
      for (std::size_t l = 0; l < dimension; ++l) {
        const double gap = u[l] - centres[i * dimension + l];
        distance += gap * gap;
      }
      sum += weights[i] * std::exp(-2 * distance);
    }
    return sum;
  };
  if (std::abs(plain(dictionary.centre(0)) - dictionary.evaluate(dictionary.centre(0))) > 1e-10) {
    return state.SkipWithError("the two passes disagree");
  }
  double plain_time = HUGE_VAL;
  double vector_time = HUGE_VAL;
  while (state.KeepRunning()) {
    time_passes(plain_time, inputs, plain);
    time_passes(vector_time, inputs, [&](Input u) { return dictionary.evaluate(u); });
  }
  state.counters["plain_ns"] = plain_time;
  state.counters["vector_ns"] = vector_time;
  state.counters["speedup"] = plain_time / vector_time;
}

}  // namespace

int main(int argc, char** argv) {
  for (std::size_t i = 0; available_instruction_set(i) != nullptr; ++i) {
    const std::string name = std::string("gaussian_pass/") + available_instruction_set(i);
    benchmark::RegisterBenchmark(name.c_str(), gaussian_pass, i);
  }
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
