// A receiver that follows the ekf plugin's gps model, with that plugin's default noise densities.
#include <base/random.hpp>
#include <cmath>
#include <numbers>

#include "catalogue/gps.hpp"

namespace kafbench::datasets {
namespace {

constexpr double interval = 0.2;

// A level whose rate is a random walk, sampled exactly.
struct Integrator {
  double level;
  double rate;

  void advance(double density, base::Random& random) {
    const double kick = std::sqrt(density * interval) * random.normal();
    level += (rate + kick / 2) * interval +
             std::sqrt(density * std::pow(interval, 3) / 12) * random.normal();
    rate += kick;
  }
};

// Each satellite circles the origin at its own elevation, once in twelve hours.
std::array<double, 3> satellite_position(std::size_t index, double time, double phase) {
  const auto number = static_cast<double>(index);
  const double azimuth = phase + 2.4 * number + 2 * std::numbers::pi * time / 43200;
  const double elevation = 0.3 + 1.1 * std::fmod(0.5 + 0.618 * number, 1.0);
  constexpr double distance = 2.2e7;
  return {distance * std::cos(elevation) * std::cos(azimuth),
          distance * std::cos(elevation) * std::sin(azimuth), -distance * std::sin(elevation)};
}

// Outages last 20 epochs. They do not depend on the seed, so every run has the same samples.
void cut_gaps(std::vector<Track>& tracks, double share) {
  base::Random random(0);
  for (Track& track : tracks) {
    bool is_out = false;
    for (std::size_t n = 0; n < track.ranges.size(); ++n) {
      if (n % 20 == 0) is_out = random.uniform() < share;
      if (is_out) track.ranges[n] = std::nan("");
    }
  }
}

Table simulate(const GeneratorSettings& settings, std::uint64_t seed) {
  base::Random random(seed);
  const double phase = random.uniform(0, 2 * std::numbers::pi);
  Integrator north{0, 0};
  Integrator east{0, 0};
  Integrator clock{random.uniform(-3e5, 3e5), random.uniform(-50, 50)};
  double down = 0;
  std::vector<Track> tracks(static_cast<std::size_t>(settings.at("satellites")));
  for (std::size_t n = 0; n < static_cast<std::size_t>(settings.at("samples")); ++n) {
    for (std::size_t i = 0; i < tracks.size(); ++i) {
      const auto at = satellite_position(i, static_cast<double>(n) * interval, phase);
      const double distance = std::hypot(at[0] - north.level, at[1] - east.level, at[2] - down);
      tracks[i].ranges.push_back(distance + clock.level + settings.at("noise") * random.normal());
      for (std::size_t axis = 0; axis < 3; ++axis)
        tracks[i].position.at(axis).push_back(at.at(axis));
    }
    north.advance(settings.at("acceleration_density"), random);
    east.advance(settings.at("acceleration_density"), random);
    down += std::sqrt(0.1 * interval) * random.normal();
    clock.advance(0.004, random);
    clock.level += std::sqrt(0.01 * interval) * random.normal();
  }
  cut_gaps(tracks, settings.at("gaps"));
  return gps_table(tracks, interval);
}

}  // namespace

Generator gps_simulator() {
  return {"gps-simulator",
          "Ranges from satellites to a wandering GPS receiver, with outages",
          {{"samples", 2000, 10, 1e7, true},
           {"noise", 4, 0, 1e6},
           {"satellites", 7, 1, 32, true},
           {"acceleration_density", 10, 0, 1e4},
           {"gaps", 0, 0, 0.9}},
          gps_defaults(),
          simulate};
}

}  // namespace kafbench::datasets
