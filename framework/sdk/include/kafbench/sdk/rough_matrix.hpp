#pragma once

#include <cstddef>
#include <cstdint>
#include <kafbench/sdk/aligned.hpp>
#include <kafbench/sdk/vectors.hpp>
#include <vector>

namespace kafbench {

/// By how much a number may be off: this share of itself, and that amount.
struct Doubt {
  double share = 0;
  double amount = 0;
};

/// A copy in 16 bits of a square matrix whose entries are from 0 to 1, such as the values of
/// Gaussians. A pass over a large matrix is bound by the speed of memory, so this takes much less
/// time, and is mostly enough to tell which of its products are the largest.
class RoughMatrix {
 public:
  /// It only grows. New entries are 0.
  void grow_to(std::size_t size);
  void set(std::size_t i, std::size_t j, double entry) {
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is not negative, and either way is near
    // enough
    entries_[i * stride_ + j] = static_cast<std::uint16_t>(entry > 0 ? entry * one + 0.5 : 0);
  }

  /// product = A x, for an x from 0 to 1. It is resized, and may end in a few more entries.
  Doubt multiply(Values x, Vector& product) const;

 private:
  static constexpr double one = 65535;

  std::size_t size_ = 0;
  std::size_t stride_ = 0;
  std::vector<std::uint16_t, detail::GroupAllocator<std::uint16_t>> entries_;
  mutable std::vector<float, detail::GroupAllocator<float>> factors_;
};

}  // namespace kafbench
