// The whole program: how its time and its peak memory grow with rows, trials and workers.
#include <benchmark/benchmark.h>
#include <fmt/os.h>

#include <base/random.hpp>
#include <chrono>
#include <cmath>

#include "support/files.hpp"

namespace {

struct Usage {
  double seconds;
  double peak_bytes;
};

// With an empty cache of its own. The peak is that of the largest process; workers share its data.
Usage timed_run(const std::string& suite, const std::string& jobs) {
  const kafbench::test::Scratch scratch;
  const auto start = std::chrono::steady_clock::now();
  const auto run = kafbench::test::run_program(
      {"time", "--format=%M", kafbench::test::build_directory() / "bin/kafbench", "run", suite,
       "--out", scratch / "out", "--cache-dir", scratch / "cache", "--jobs", jobs});
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  if (run.status != 0) throw std::runtime_error(run.err);
  return {elapsed.count(), 1024 * std::stod(run.err)};
}

Usage run_on(std::size_t rows, std::size_t columns, const std::string& keys) {
  const kafbench::test::Scratch scratch;
  {
    auto file = fmt::output_file((scratch / "data.csv").string());
    kafbench::base::Random random(1);
    for (std::size_t cell = 1; cell <= rows * columns; ++cell)
      file.print("{}{}", random.uniform(), cell % columns == 0 ? '\n' : ',');
  }
  const std::string suite =
      scratch.write("suite.toml",
                    "algorithm = [{ plugin = 'knlms', params.budget = 50 }, { plugin = 'nlms' }, { "
                    "plugin = 'lms' }, { plugin = 'persistence' }]\n"
                    "[dataset]\nfile = 'data.csv'\ntarget = 1\nstandardize = true\n" +
                        keys);
  return timed_run(suite, "2");
}

// The allowance is three times the numeric table, plus 100 MB.
void scaling(benchmark::State& state, std::size_t columns, const char* keys) {
  while (state.KeepRunning()) {
    const Usage small = run_on(1'000'000, columns, keys);
    const Usage large = run_on(10'000'000, columns, keys);
    state.counters["seconds_1M"] = small.seconds;
    state.counters["time_ratio"] = large.seconds / small.seconds;
    state.counters["peak_MB"] = large.peak_bytes / 1e6;
    state.counters["of_allowance"] =
        large.peak_bytes / (3 * 8e7 * static_cast<double>(columns) + 1e8);
  }
}

// Two algorithms on 100 samples. Draws are tuning's trials, and runs are those that the results
// list.
void many_trials(benchmark::State& state, bool as_draws) {
  const kafbench::test::Scratch scratch;
  const auto run_so_many = [&](std::size_t trials) {
    return timed_run(
        scratch.write(
            "suite.toml",
            fmt::format("dataset = {{ generator = 'noisy-function', params.samples = 100 }}\n"
                        "protocol.runs = {0}\n{1}"
                        "algorithm = [{{ plugin = 'l2-analytical', tune = {2} }}, {{ plugin = "
                        "'nlms', tune = {2} }}]",
                        trials / (as_draws ? 200 : 2), as_draws ? "tuning.draws = 99\n" : "",
                        as_draws)),
        "2");
  };
  while (state.KeepRunning()) {
    const Usage small = run_so_many(10'000);
    const Usage large = run_so_many(100'000);
    state.counters["seconds_100k"] = large.seconds;
    state.counters["time_ratio"] = large.seconds / small.seconds;
    state.counters["peak_MB_10k"] = small.peak_bytes / 1e6;
    state.counters["peak_MB_100k"] = large.peak_bytes / 1e6;
  }
}

void two_workers(benchmark::State& state) {
  const std::string suite =
      kafbench::test::source_directory() / "suites/paper/power-plant-tuned.toml";
  double one = HUGE_VAL;
  double two = HUGE_VAL;
  try {
    while (state.KeepRunning()) {
      one = std::min(one, timed_run(suite, "1").seconds);
      two = std::min(two, timed_run(suite, "2").seconds);
    }
  } catch (const std::runtime_error& error) {
    return state.SkipWithError(error.what());
  }
  state.counters["seconds_one"] = one;
  state.counters["speedup"] = one / two;
}

BENCHMARK(two_workers)->Iterations(3);
BENCHMARK_CAPTURE(many_trials, draws, true)->Iterations(1);
BENCHMARK_CAPTURE(many_trials, runs, false)->Iterations(1);
BENCHMARK_CAPTURE(scaling, one_column_50_lags, 1, "embedding = 50")->Iterations(1);
BENCHMARK_CAPTURE(scaling, five_columns, 5, "")->Iterations(1);

}  // namespace
