#include "pace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <schedule/shape.hpp>

namespace kafbench::run {
namespace {

constexpr double long_run = 5 * 60;  // in seconds, like the next two
constexpr double least_evidence = 1;
// A dictionary grows, and its steps slow down, so only about the latest so many count.
constexpr double memory = 10;

std::string rough_duration(double seconds) {
  struct Unit {
    const char* name;
    double seconds;
  };
  for (const auto [name, length] : {Unit{"days", 86400}, Unit{"hours", 3600}, Unit{"minutes", 60},
                                    Unit{"s", 1}, Unit{"ms", 1e-3}, Unit{"µs", 1e-6}}) {
    if (seconds >= 1.5 * length)
      return fmt::format("{:.{}f} {}", seconds / length, seconds < 10 * length ? 1 : 0, name);
  }
  return fmt::format("{:.0f} ns", 1e9 * seconds);
}

}  // namespace

double Pace::Load::pace() const {
  return timed_seconds < least_evidence ? 0 : timed_seconds / timed_samples;
}

void Pace::expect(const suite::Algorithm& algorithm, std::size_t trials, std::size_t samples) {
  Entrant& entrant = entrants_[algorithm.series()];
  entrant.label = algorithm.series();
  entrant.has_budget =
      std::ranges::count(algorithm.plugin->parameters(), "budget", &host::Parameter::name) > 0;
  entrant.trials += trials;
  entrant.loads[schedule::shape_of(algorithm.layout).length()].samples +=
      static_cast<double>(trials) * static_cast<double>(samples);
}

workers::OnPace Pace::watch(const suite::Algorithm& algorithm) {
  return [this, &entrant = entrants_.at(algorithm.series()),
          inputs = schedule::shape_of(algorithm.layout).length()](double samples, double seconds) {
    Load& load = entrant.loads.at(inputs);
    const double kept = load.timed_seconds > memory ? 0.5 : 1;
    load.timed_samples = kept * load.timed_samples + samples;
    load.timed_seconds = kept * load.timed_seconds + seconds;
    if (load.pace() > 0) tell_if_long(entrant, inputs);
  };
}

void Pace::tell_if_long(Entrant& entrant, std::size_t inputs) const {
  double seconds = 0;
  for (const auto& [length, load] : entrant.loads) seconds += load.samples * load.pace();
  const std::size_t at_once = std::clamp<std::size_t>(options_.jobs, 1, entrant.trials);
  seconds /= static_cast<double>(at_once);
  // It says so again if a growing dictionary has made the last estimate far too low.
  if (seconds < std::max(long_run, 4 * entrant.told_seconds)) return;
  entrant.told_seconds = seconds;
  workers::tell(
      options_,
      fmt::format("{} makes this run long: it takes about {} a sample on {} input{}, so {} will "
                  "take about {}{}. To shorten that, press Ctrl-C and leave it out, or give it "
                  "{}fewer inputs, samples or trials",
                  entrant.label, rough_duration(entrant.loads.at(inputs).pace()), inputs,
                  inputs == 1 ? "" : "s",
                  entrant.trials == 1 ? "its trial" : fmt::format("its {} trials", entrant.trials),
                  rough_duration(seconds), options_.jobs == 0 ? " of one core" : "",
                  entrant.has_budget ? "a smaller budget, or " : ""));
}

}  // namespace kafbench::run
