#include <array>
#include <base/random.hpp>
#include <cmath>
#include <numbers>

namespace kafbench::base {

std::uint64_t derive_seed(std::uint64_t seed, std::uint64_t purpose, std::uint64_t index) {
  std::seed_seq sequence{seed, seed >> 32U, purpose, index};
  std::array<std::uint32_t, 2> words{};
  sequence.generate(words.begin(), words.end());
  // 53 bits, so that any JSON reader holds a recorded seed exactly.
  return (std::uint64_t{words[0]} << 21U) ^ words[1];
}

double Random::uniform(double low, double high) {
  return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
}

// Box and Muller's transform.
double Random::normal() {
  const double radius = std::sqrt(-2 * std::log(1 - uniform()));
  return radius * std::cos(uniform(0, 2 * std::numbers::pi));
}

// The remainder's bias is under count / 2^64.
std::size_t Random::index(std::size_t count) { return engine_() % count; }

}  // namespace kafbench::base
