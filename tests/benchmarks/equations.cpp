// How fast the equations of suites/literature/a4 are drawn, and how a whole run grows.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <chrono>
#include <datasets/files.hpp>
#include <regex>

#include "support/suites.hpp"

namespace kafbench::test {
namespace {

// That suite's dataset at another length, for NLMS alone.
std::string wiener_suite(std::int64_t samples, std::int64_t runs) {
  const std::string whole =
      datasets::read_bytes(source_directory() / "suites/literature/a4-switching-wiener.toml");
  return std::regex_replace(whole.substr(0, whole.find("[protocol]")), std::regex("samples = 1603"),
                            fmt::format("samples = {}", samples)) +
         fmt::format("[protocol]\nruns = {}\n[[algorithm]]\nplugin = 'nlms'\n", runs);
}

void equations_target(benchmark::State& state) {
  const suite::Suite suite = load_suite(wiener_suite(state.range(0), 1));
  std::size_t run = 0;
  while (state.KeepRunning()) benchmark::DoNotOptimize(suite.draw(suite.datasets[0], run++));
  state.SetItemsProcessed(state.iterations() * state.range(0));
}

// The seconds and the peak kilobytes of the program.
std::pair<double, double> cost_of_run(std::int64_t samples, std::int64_t runs) {
  const Scratch scratch;
  const auto start = std::chrono::steady_clock::now();
  const Finished run = run_program({"/usr/bin/time", "-f", "%M", "-o", scratch / "peak",
                                    build_directory() / "bin/kafbench", "run",
                                    scratch.write("suite.toml", wiener_suite(samples, runs)),
                                    "--no-cache", "--jobs", "1", "--out", scratch.path()});
  if (run.status != 0) throw std::runtime_error(run.err);
  return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
          std::stod(datasets::read_bytes(scratch / "peak"))};
}

void equations_growth(benchmark::State& state, std::int64_t more_samples, std::int64_t more_runs) {
  while (state.KeepRunning()) {
    const auto [seconds, peak] = cost_of_run(500'000, 10);
    const auto [more_seconds, higher_peak] = cost_of_run(500'000 * more_samples, 10 * more_runs);
    state.counters.insert({{"seconds", seconds},
                           {"peak_kB", peak},
                           {"time_ratio", more_seconds / seconds},
                           {"memory_ratio", higher_peak / peak}});
  }
}

BENCHMARK(equations_target)->Arg(1603)->Arg(1'000'000);
BENCHMARK_CAPTURE(equations_growth, samples, 10, 1)->Iterations(1);
BENCHMARK_CAPTURE(equations_growth, runs, 1, 10)->Iterations(1);

}  // namespace
}  // namespace kafbench::test
