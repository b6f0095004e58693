#include "constellations.hpp"

#include <bit>
#include <cmath>
#include <numbers>

namespace kafbench::datasets {
namespace {

// One of the odd numbers from 1 − count to count − 1. Their mean square is (count² − 1) / 3.
double draw_level(Dice& dice, double count) {
  return 2 * std::floor(count * dice.uniform()) - (count - 1);
}

// A square of 6 × 6 blocks, without the four at its corners.
std::complex<double> draw_cross(Dice& dice, double order) {
  const double block = std::sqrt(order / 32);
  const double power = 2 * (31 * order / 32 - 1) / 3;
  for (;;) {
    const double x = draw_level(dice, 6 * block);
    const double y = draw_level(dice, 6 * block);
    if (std::min(std::abs(x), std::abs(y)) < 4 * block)
      return std::complex(x, y) / std::sqrt(power);
  }
}

}  // namespace

bool is_psk_order(double order) {
  return order >= 2 && order <= 0x1p20 && order == std::floor(order);
}

bool is_qam_order(double order) {
  return is_psk_order(order) && std::has_single_bit(static_cast<unsigned>(order));
}

std::complex<double> draw_qam(Dice& dice, double order) {
  const int bits = std::ilogb(order);
  if (bits % 2 == 1 && order >= 32) return draw_cross(dice, order);
  const double height = std::ldexp(1, bits / 2);
  const double width = order / height;
  const double x = draw_level(dice, width);
  const double y = draw_level(dice, height);
  return std::complex(x, y) / std::sqrt((width * width + height * height - 2) / 3);
}

std::complex<double> draw_psk(Dice& dice, double order) {
  // Whole quarter turns only swap the parts and their signs, and so add no rounding.
  const double turn = 4 * std::floor(order * dice.uniform());
  const double rest = std::fmod(turn, order);
  std::complex<double> symbol = std::polar(1.0, std::numbers::pi / 2 * rest / order);
  for (auto quarters = static_cast<int>((turn - rest) / order); quarters > 0; --quarters)
    symbol = {0 - symbol.imag(), symbol.real()};
  return symbol;
}

}  // namespace kafbench::datasets
