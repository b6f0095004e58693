#include "laws.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "constellations.hpp"

namespace kafbench::datasets {
namespace {

// A point that is uniform in the unit disc: its x, and its squared radius.
std::pair<double, double> point_in_disc(Dice& dice) {
  for (;;) {
    const double x = 2 * dice.uniform() - 1;
    const double y = 2 * dice.uniform() - 1;
    if (const double square = x * x + y * y; square < 1) return {x, square};
  }
}

// Marsaglia and Bray's polar method.
double draw_normal(Dice& dice, double mean, double deviation) {
  const auto [x, square] = point_in_disc(dice);
  return mean + deviation * x * std::sqrt(-2 * std::log(square) / square);
}

// The power is exponential with the mean deviation², and the phase is uniform.
std::complex<double> draw_circular(Dice& dice, double deviation) {
  const double size = deviation * std::sqrt(-std::log(dice.uniform()));
  return std::polar(size, 2 * std::numbers::pi * dice.uniform());
}

// Bailey's polar method.
double draw_student(Dice& dice, double degrees, double /*unused*/) {
  const auto [x, square] = point_in_disc(dice);
  return x * std::sqrt(degrees * std::expm1(-2 / degrees * std::log(square)) / square);
}

// The density is exp(−|x| / scale) / (2 scale).
double draw_laplace(Dice& dice, double scale, double /*unused*/) {
  const double side = 2 * dice.uniform() - 1;
  return std::copysign(scale * std::log(std::abs(side)), side);
}

// Chambers, Mallows and Stuck's method, for the symmetric law whose characteristic function is
// exp(−dispersion |t|^α).
double draw_stable(Dice& dice, double alpha, double dispersion) {
  const double angle = std::numbers::pi * (dice.uniform() - 0.5);
  const double exponential = -std::log(dice.uniform());
  return std::pow(dispersion / std::cos(angle), 1 / alpha) * std::sin(alpha * angle) *
         std::pow(std::cos((1 - alpha) * angle) / exponential, (1 - alpha) / alpha);
}

constexpr bool is_scale(double scale, double /*unused*/) { return scale >= 0; }

constexpr auto all_laws = std::to_array<Law>({
    {"normal", "mean, deviation", 2, "a deviation of at least 0",
     [](double /*mean*/, double deviation) { return deviation >= 0; }, draw_normal},
    {"uniform", "low, high", 2, "low to be at most high",
     [](double low, double high) { return low <= high; },
     [](Dice& dice, double low, double high) { return low + (high - low) * dice.uniform(); }},
    {"bernoulli", "p", 1, "p from 0 to 1",
     [](double p, double /*unused*/) { return p >= 0 && p <= 1; },
     [](Dice& dice, double p, double /*unused*/) { return dice.uniform() < p ? 1.0 : 0.0; }},
    {"laplace", "scale", 1, "a scale of at least 0", is_scale, draw_laplace},
    {"rayleigh", "scale", 1, "a scale of at least 0", is_scale,
     [](Dice& dice, double scale, double /*unused*/) {
       return scale * std::sqrt(-2 * std::log(dice.uniform()));
     }},
    {"student", "degrees", 1, "degrees above 0",
     [](double degrees, double /*unused*/) { return degrees > 0; }, draw_student},
    {"stable", "alpha, dispersion", 2,
     "alpha above 0 and at most 2, and a dispersion of at least 0",
     [](double alpha, double dispersion) { return alpha > 0 && alpha <= 2 && dispersion >= 0; },
     draw_stable},
    {"cnormal", "deviation", 1, "a deviation of at least 0", is_scale, nullptr, draw_circular},
    {"qam", "M", 1, "M to be a power of 2, from 2 to 2^20",
     [](double order, double /*unused*/) { return is_qam_order(order); }, nullptr, draw_qam},
    {"psk", "M", 1, "M to be a whole number, from 2 to 2^20",
     [](double order, double /*unused*/) { return is_psk_order(order); }, nullptr, draw_psk},
});

}  // namespace

std::span<const Law> laws() { return all_laws; }

const Law& noise_law(bool is_complex) {
  return *std::ranges::find(all_laws, is_complex ? "cnormal" : "normal", &Law::name);
}

}  // namespace kafbench::datasets
