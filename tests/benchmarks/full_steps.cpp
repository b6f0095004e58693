// Steps on a long stream, where a dictionary is at its budget and goes on changing.
#include <base/random.hpp>
#include <cmath>
#include <numeric>

#include "race.hpp"

namespace kafbench::test {
namespace {

constexpr std::size_t full_dimension = 4;
constexpr std::size_t unit_atoms = 1024;
constexpr std::size_t stretch = 1000;

// N(0, 1) inputs, and sin(x₁) x₂ with noise of 0.1.
Stream normal_stream(std::size_t samples, base::Random& random, std::size_t dimension) {
  Stream stream{.dimension = dimension};
  for (std::size_t n = 0; n < samples; ++n) {
    for (std::size_t l = 0; l < dimension; ++l) stream.inputs.push_back(random.normal());
    const std::span u = stream.input(n);
    stream.targets.push_back(std::sin(u[0]) * u[1] + 0.1 * random.normal());
  }
  return stream;
}

struct FullStep {
  double unit = HUGE_VAL;  // nanoseconds, like the next
  double step = 0;
  std::size_t atoms = 0;
  std::optional<double> multiplications;
};

// Each turn fills a new model, and then times it on fresh samples. Stretches differ in how often
// they replace an atom, so each has its own best time, and the step is the mean of those.
FullStep time_full_steps(benchmark::State& state, const std::string& id, const Settings& settings,
                         std::size_t stretches, std::size_t dimension = full_dimension) {
  base::Random random(1);
  const Stream filling = normal_stream(5000, random, dimension);
  const Stream short_stream = normal_stream(100, random, full_dimension);
  const Contestant plain = plain_pass(short_stream, unit_atoms);
  std::vector<Stream> streams(stretches);
  for (Stream& stream : streams) stream = normal_stream(stretch, random, dimension);

  FullStep result;
  std::vector<double> best(stretches, HUGE_VAL);
  while (state.KeepRunning()) {
    const auto model = make_model(id, settings, dimension);
    process(*model, filling);
    result.atoms = model->atoms().value_or(0);
    result.multiplications = model->multiplications_at(result.atoms);
    for (std::size_t i = 0; i < stretches; ++i) {
      result.unit = std::min(result.unit, time_a_sample(plain, short_stream));
      best[i] = std::min(best[i], time_a_sample(learning("step", *model, streams[i]), streams[i]));
    }
  }
  result.step = std::accumulate(best.begin(), best.end(), 0.0) / static_cast<double>(stretches);
  state.counters["plain_ns"] = result.unit;
  state.counters["step_ns"] = result.step;
  state.counters["of_plain"] = result.step / result.unit;
  return result;
}

bool add_full_target(const std::string& id, std::size_t atoms, Settings settings) {
  if (atoms > 0)
    settings.emplace_back(id == "rff-klms" ? "features" : "budget", static_cast<double>(atoms));
  return for_each_instruction_set(
      "target/full/" + id + "/" + std::to_string(atoms),
      [=](auto& state) {
        if (time_full_steps(state, id, settings, 60).atoms != atoms)
          state.SkipWithError("the dictionary did not fill");
      },
      /*turns=*/5);
}

const bool has_full_targets =
    add_full_target("krls-t", 100, {{"sigma", 1}}) &&
    add_full_target("krls-t", 400, {{"sigma", 1}}) &&
    add_full_target("sw-krls", 100, {{"sigma", 1}}) &&
    add_full_target("qklms", 1024, {{"sigma", 1}, {"radius", 0.1}}) &&
    add_full_target("norma", 1024, {{"sigma", 1}}) &&
    add_full_target("kap", 1024, {{"sigma", 1}, {"coherence", 0.99}, {"window", 8}}) &&
    add_full_target("rff-klms", 1024, {{"sigma", 1}}) &&
    add_full_target("l2-analytical", 1024, {{"sigmas", 1}, {"coherence", 0.999}}) &&
    add_full_target("l2-finite-sample", 256, {{"sigmas", 1}, {"coherence", 0.999}}) &&
    add_full_target("rls", 0, {}) &&
    for_each_instruction_set(
        "target/full/rls-64-inputs", [](auto& state) { time_full_steps(state, "rls", {}, 60, 64); },
        /*turns=*/5);

// Whichever of these a plugin has, so that its dictionary fills, whatever its rule.
Settings filling_settings(const host::Plugin& plugin) {
  Settings settings{{"budget", 256}, {"features", 256},   {"sigma", 1},
                    {"radius", 0.1}, {"coherence", 0.99}, {"ald_threshold", 0.001}};
  std::erase_if(settings, [&](const Setting& setting) {
    return std::ranges::count(plugin.parameters(), setting.name, &host::Parameter::name) == 0;
  });
  return settings;
}

// The plain pass has L + 2 multiplications for each atom, by the same count as the plugins'. At
// that rate a step should take its own count, and 10 more for the call.
void against_count(benchmark::State& state, const host::Plugin& plugin) {
  const FullStep timed = time_full_steps(state, plugin.id(), filling_settings(plugin), 5);
  state.counters["atoms"] = static_cast<double>(timed.atoms);
  if (!timed.multiplications) return state.SkipWithError("it has no count of multiplications");
  const double rate = timed.unit / (unit_atoms * (full_dimension + 2));
  state.counters["count"] = *timed.multiplications;
  state.counters["of_count"] = timed.step / (rate * (*timed.multiplications + 10));
}

const bool has_every_plugin = before_benchmarks([] {
  for (const auto& [id, plugin] : shipped_plugins().plugins()) {
    for_each_instruction_set(
        "every/" + id, [&shipped = *plugin](auto& state) { against_count(state, shipped); },
        /*turns=*/5);
  }
});

}  // namespace
}  // namespace kafbench::test
