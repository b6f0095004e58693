// The distributions that an equation can draw from.
#pragma once

#include <complex>
#include <cstdint>
#include <span>
#include <string_view>

namespace kafbench::datasets {

/// Random numbers that are a function of a key and a position alone. So any row's draw can be made
/// again without those before it. The generator is Steele, Lea and Flood's SplitMix64.
class Dice {
 public:
  Dice(std::uint64_t key, std::uint64_t position) : state_(mix(key + mix(position))) {}

  std::uint64_t bits() { return mix(state_ += 0x9E3779B97F4A7C15U); }
  /// In (0, 1), and never exactly a half.
  double uniform() { return (static_cast<double>(bits() >> 12U) + 0.5) * 0x1p-52; }

 private:
  static std::uint64_t mix(std::uint64_t z) {
    z = (z ^ z >> 30U) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27U) * 0x94D049BB133111EBU;
    return z ^ z >> 31U;
  }

  std::uint64_t state_;
};

struct Law {
  std::string_view name;
  std::string_view parameters;  ///< as they are written in its brackets
  std::size_t arguments;
  std::string_view condition;  ///< which they must meet, in words
  bool (*admits)(double a, double b);
  double (*draw)(Dice& dice, double a, double b);
  /// In place of `draw`, for a law of complex numbers.
  std::complex<double> (*draw_complex)(Dice& dice, double a) = nullptr;
};

std::span<const Law> laws();

/// The normal law, or its circular counterpart cnormal.
const Law& noise_law(bool is_complex);

}  // namespace kafbench::datasets
