#pragma once

#include <cstdint>
#include <random>
#include <span>

namespace kafbench::base {

/// A seed for one purpose and one run, unrelated to those for any other.
std::uint64_t derive_seed(std::uint64_t seed, std::uint64_t purpose, std::uint64_t index);

/// Random numbers that are the same with every standard library, whose engines are specified but
/// whose distributions are not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  /// In [low, high).
  double uniform(double low = 0, double high = 1);
  /// With mean 0 and variance 1.
  double normal();
  /// In [0, count).
  std::size_t index(std::size_t count);

  template <class T>
  void shuffle(std::span<T> entries) {
    for (std::size_t i = entries.size(); i > 1; --i) std::swap(entries[i - 1], entries[index(i)]);
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace kafbench::base
