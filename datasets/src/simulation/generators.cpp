#include <array>
#include <base/random.hpp>
#include <cmath>
#include <datasets/generators.hpp>
#include <numbers>

#include "catalogue/gps.hpp"

namespace kafbench::datasets {
namespace {

std::size_t count(const GeneratorSettings& settings, const char* name) {
  return static_cast<std::size_t>(settings.at(name));
}

// dx/dt = 0.2 x(t − τ) / (1 + x(t − τ)^10) − 0.1 x(t), by Heun's method, sampled every 6 time
// units.
Table mackey_glass(const GeneratorSettings& settings, std::uint64_t seed) {
  constexpr double dt = 0.1;
  constexpr int steps_per_sample = 60;
  constexpr std::size_t transient = 200;
  const auto slope = [](double now, double past) {
    return 0.2 * past / (1 + std::pow(past, 10)) - 0.1 * now;
  };
  base::Random random(seed);
  double x = random.uniform(0.5, 1.3);
  std::vector<double> history(10 * count(settings, "delay"), x);  // a ring, from x(t − τ) on
  std::size_t oldest = 0;
  Column series{.name = "x"};
  for (std::size_t n = 0; n < transient + count(settings, "samples"); ++n) {
    for (int step = 0; step < steps_per_sample; ++step) {
      const double first = slope(x, history[oldest]);
      history[oldest] = x;
      oldest = (oldest + 1) % history.size();
      x += dt / 2 * (first + slope(x + dt * first, history[oldest]));
    }
    if (n >= transient) series.values.push_back(x + settings.at("noise") * random.normal());
  }
  return {{std::move(series)}};
}

// Lorenz's system with σ = 10, ρ = 28 and β = 8/3, by the classical Runge-Kutta method.
Table lorenz(const GeneratorSettings& settings, std::uint64_t seed) {
  using State = std::array<double, 3>;
  const auto slope = [](const State& s) -> State {
    return {10 * (s[1] - s[0]), s[0] * (28 - s[2]) - s[1], s[0] * s[1] - 8.0 / 3 * s[2]};
  };
  const auto moved = [](const State& s, double time, const State& k) -> State {
    return {s[0] + time * k[0], s[1] + time * k[1], s[2] + time * k[2]};
  };
  base::Random random(seed);
  State state{random.uniform(-10, 10), random.uniform(-10, 10), random.uniform(15, 35)};
  const auto advance = [&](double time) {
    const int steps = static_cast<int>(std::ceil(time / 0.005));
    const double dt = time / steps;
    for (int step = 0; step < steps; ++step) {
      const State k1 = slope(state);
      const State k2 = slope(moved(state, dt / 2, k1));
      const State k3 = slope(moved(state, dt / 2, k2));
      const State k4 = slope(moved(state, dt, k3));
      state = moved(moved(moved(moved(state, dt / 6, k1), dt / 3, k2), dt / 3, k3), dt / 6, k4);
    }
  };
  advance(20);  // onto the attractor
  Table table{{{.name = "x"}, {.name = "y"}, {.name = "z"}}};
  for (std::size_t n = 0; n < count(settings, "samples"); ++n) {
    advance(settings.at("interval"));
    for (std::size_t i = 0; i < state.size(); ++i) {
      table.columns[i].values.push_back(state[i] + settings.at("noise") * random.normal());
    }
  }
  return table;
}

std::vector<std::size_t> switch_row(const GeneratorSettings& settings) {
  return {static_cast<std::size_t>(std::round(settings.at("switch_at") * settings.at("samples")))};
}

// A Wiener system: three taps, then saturation. The taps change at once.
Table channel_switch(const GeneratorSettings& settings, std::uint64_t seed) {
  constexpr std::array before{1.0, -0.6, 0.4};
  constexpr std::array after{-0.5, 0.9, 0.7};
  const std::size_t change = switch_row(settings)[0];
  base::Random random(seed);
  std::array<double, 3> recent{};
  Table table{{{.name = "input"}, {.name = "output"}}};
  for (std::size_t n = 0; n < count(settings, "samples"); ++n) {
    recent = {random.uniform(-1, 1), recent[0], recent[1]};
    const auto& taps = n < change ? before : after;
    const double filtered = taps[0] * recent[0] + taps[1] * recent[1] + taps[2] * recent[2];
    table.columns[0].values.push_back(recent[0]);
    table.columns[1].values.push_back(std::tanh(2 * filtered) +
                                      settings.at("noise") * random.normal());
  }
  return table;
}

// Each input adds a broad wave and a narrow bump, so that no single width suits the whole.
Table noisy_function(const GeneratorSettings& settings, std::uint64_t seed) {
  const std::size_t dimension = count(settings, "dimension");
  base::Random random(seed);
  Table table;
  for (std::size_t l = 1; l <= dimension; ++l) table.columns.push_back({"x" + std::to_string(l)});
  table.columns.push_back({"y"});
  for (std::size_t n = 0; n < count(settings, "samples"); ++n) {
    double sum = 0;
    for (std::size_t l = 0; l < dimension; ++l) {
      const double x = random.uniform(-1, 1);
      table.columns[l].values.push_back(x);
      sum += std::sin(std::numbers::pi * x) + std::exp(-(x + 0.4) * (x + 0.4) / (2 * 0.12 * 0.12));
    }
    table.columns.back().values.push_back(sum / std::sqrt(settings.at("dimension")) +
                                          settings.at("noise") * random.normal());
  }
  return table;
}

GeneratorParameter samples(double default_value) {
  return {"samples", default_value, 10, 1e8, true};
}
GeneratorParameter noise(double default_value) { return {"noise", default_value, 0, 1e6}; }

}  // namespace

const std::vector<Generator>& generators() {
  static const std::vector<Generator> all{
      {"mackey-glass",
       "The Mackey-Glass delay equation, sampled every 6 time units",
       {samples(5000), noise(0.01), {"delay", 30, 1, 1000, true}},
       {.embedding = 7},
       mackey_glass},
      {"lorenz",
       "The Lorenz system",
       {samples(5000), noise(0), {"interval", 0.05, 1e-4, 1}},
       {.target = "x", .embedding = 6},
       lorenz},
      {"channel-switch",
       "A saturating three-tap channel whose taps change abruptly",
       {samples(4000), noise(0.05), {"switch_at", 0.5, 0, 1}},
       {.target = "output", .inputs = {"input"}, .embedding = 3},
       channel_switch,
       switch_row},
      {"noisy-function",
       "A broad wave with a narrow bump, at inputs uniform on [−1, 1]",
       {samples(3000), noise(0.1), {"dimension", 1, 1, 1000, true}},
       {.target = "y"},
       noisy_function},
      gps_simulator()};
  return all;
}

Source open_generator(const Generator& generator, GeneratorSettings settings) {
  for (const auto& parameter : generator.parameters) {
    settings.try_emplace(parameter.name, parameter.default_value);
  }
  const auto setting = [&](const char* name) {
    return settings.contains(name) ? count(settings, name) : 0;
  };
  check_shape(setting("samples"), 3 + setting("dimension") + 4 * setting("satellites"),
              generator.name);
  Source source{
      .name = generator.name, .description = generator.description, .defaults = generator.defaults};
  source.table = [generate = generator.generate, settings](std::uint64_t seed) {
    return std::make_shared<const Table>(generate(settings, seed));
  };
  if (generator.changes != nullptr) source.changes = generator.changes(settings);
  return source;
}

}  // namespace kafbench::datasets
