// The whole program on one and on ten million rows: how its time grows, and its peak memory against
// three times the numeric table plus 100 MB.
#include <benchmark/benchmark.h>
#include <fmt/os.h>
#include <sys/resource.h>

#include <chrono>
#include <datasets/random.hpp>

#include "support/files.hpp"

namespace {

struct Usage {
  double seconds;
  double peak_bytes;
};

// Time and memory are those of the run alone. The peak is the highest of any run so far.
Usage run_on(std::size_t rows, std::size_t columns, const std::string& keys) {
  const kafbench::test::Scratch scratch;
  {
    auto file = fmt::output_file((scratch / "data.csv").string());
    kafbench::datasets::Random random(1);
    for (std::size_t cell = 1; cell <= rows * columns; ++cell)
      file.print("{}{}", random.uniform(), cell % columns == 0 ? '\n' : ',');
  }
  const std::string suite =
      scratch.write("suite.toml",
                    "algorithm = [{ plugin = 'knlms', params.budget = 50 }, { plugin = 'nlms' }, { "
                    "plugin = 'lms' }, { plugin = 'persistence' }]\n"
                    "[dataset]\nfile = 'data.csv'\ntarget = 1\nstandardize = true\n" +
                        keys);
  const auto start = std::chrono::steady_clock::now();
  if (kafbench::test::run_kafbench({"run", suite, "--out", scratch.path()}).status != 0)
    throw std::runtime_error("the run failed");
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  rusage children{};
  getrusage(RUSAGE_CHILDREN, &children);
  return {elapsed.count(), 1024.0 * static_cast<double>(children.ru_maxrss)};
}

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

// The smaller table comes first, so that each peak is its own.
BENCHMARK_CAPTURE(scaling, one_column_50_lags, 1, "embedding = 50")->Iterations(1);
BENCHMARK_CAPTURE(scaling, five_columns, 5, "")->Iterations(1);

}  // namespace
