#include "race.hpp"

#include <base/random.hpp>
#include <cmath>
#include <ctime>
#include <kafbench/sdk/instruction_set.hpp>

namespace kafbench::test {
namespace {

struct WaitingRace {
  std::string name;
  std::function<void(benchmark::State&)> run;
  int turns;
};

// The SDK does not know its instruction sets until main().
auto& waiting_races() {
  static std::vector<WaitingRace> all;
  return all;
}

auto& late_additions() {
  static std::vector<std::function<void()>> all;
  return all;
}

// By the clock, a slow contestant's long turn would more often include another process's time.
double processor_nanoseconds() {
  timespec now{};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return 1e9 * static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec);
}

void register_race(const WaitingRace& race, std::size_t index) {
  const std::string set = available_instruction_set(index);
  if (index > 0 && !set.starts_with("AVX")) return;
  const auto pinned = [=](benchmark::State& state) {
    pin_instruction_set(index);
    for (const auto& [id, plugin] : shipped_plugins().plugins()) plugin->pin_instruction_set(set);
    race.run(state);
  };
  auto* registered = benchmark::RegisterBenchmark((race.name + "/" + set).c_str(), pinned);
  registered->Unit(benchmark::kMillisecond);
  race.turns > 0 ? registered->Iterations(race.turns) : registered->MinTime(3);
}

}  // namespace

double time_a_sample(const Contestant& contestant, const Stream& stream) {
  const double start = processor_nanoseconds();
  contestant.go_through_stream();
  return (processor_nanoseconds() - start) / static_cast<double>(stream.samples());
}

std::vector<double> race(benchmark::State& state, const Stream& stream,
                         const std::vector<Contestant>& contestants) {
  std::vector<double> best(contestants.size(), HUGE_VAL);
  while (state.KeepRunning()) {
    for (std::size_t i = 0; i < best.size(); ++i)
      best[i] = std::min(best[i], time_a_sample(contestants[i], stream));
  }
  for (std::size_t i = 0; i < best.size(); ++i)
    state.counters[contestants[i].name + "_ns"] = best[i];
  return best;
}

Stream uniform_stream(std::size_t dimension, std::uint64_t seed, std::size_t samples) {
  base::Random random(seed);
  Stream stream{.dimension = dimension};
  for (std::size_t n = 0; n < samples; ++n) {
    double sum = 0;
    for (std::size_t l = 0; l < dimension; ++l)
      sum += stream.inputs.emplace_back(random.uniform(-1, 1));
    stream.targets.push_back(std::sin(2 * sum) + 0.1 * random.normal());
  }
  return stream;
}

Contestant plain_pass(const Stream& stream, std::size_t atoms) {
  constexpr std::size_t dimension = 4;
  if (stream.dimension != dimension) throw std::logic_error("the baseline is for four inputs");
  return {"plain", [&stream, atoms, centres = uniform_stream(dimension, 99, atoms)] {
            for (std::size_t n = 0; n < stream.targets.size(); ++n) {
              const std::span u = stream.input(n);
              double sum = 0;
              for (std::size_t i = 0; i < atoms; ++i) {
                double distance = 0;
                for (std::size_t l = 0; l < dimension; ++l) {
                  const double gap = u[l] - centres.inputs[i * dimension + l];
                  distance += gap * gap;
                }
                sum += centres.targets[i] * std::exp(-2 * distance);
              }
              benchmark::DoNotOptimize(sum);
            }
          }};
}

Contestant learning(const std::string& name, host::Model& model, const Stream& stream) {
  return {name, [&, predictions = stream.targets]() mutable {
            model.process(stream.inputs, stream.targets, predictions);
          }};
}

bool for_each_instruction_set(const std::string& name,
                              const std::function<void(benchmark::State&)>& run, int turns) {
  waiting_races().push_back({name, run, turns});
  return true;
}

bool before_benchmarks(std::function<void()> add) {
  late_additions().push_back(std::move(add));
  return true;
}

}  // namespace kafbench::test

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape)
  for (const auto& add : kafbench::test::late_additions()) add();
  for (const auto& race : kafbench::test::waiting_races()) {
    for (std::size_t i = 0; kafbench::available_instruction_set(i) != nullptr; ++i)
      kafbench::test::register_race(race, i);
  }
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
