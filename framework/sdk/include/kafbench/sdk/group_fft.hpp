#pragma once

#include <cstddef>
#include <kafbench/sdk/aligned.hpp>
#include <kafbench/sdk/vectors.hpp>
#include <span>
#include <vector>

namespace kafbench {

/// The discrete Fourier transforms of eight real signals at once.
///
/// A partitioned filter needs dozens of short transforms for each block. One at a time, in a
/// library, they take twice as long as a whole echo canceller. Side by side, each signal is one
/// lane of a vector. So value n of signal s is at 8n + s, and so is bin n of its spectrum.
///
/// Any even length works. One whose half has a large prime factor p takes O(p) for each value.
class GroupFft {
 public:
  static constexpr std::size_t signals = detail::group_size;

  explicit GroupFft(std::size_t points);

  /// Xₖ = Σ xₙ exp(−2πjkn / points), for k from 0 to points / 2.
  void forward(Values x, std::span<double> real, std::span<double> imaginary) const;
  /// The way back, which divides by the points.
  void inverse(Values real, Values imaginary, std::span<double> x) const;

 private:
  std::size_t half_;
  std::vector<std::size_t> radices_;
  Vector turns_;  // the cosine and the sine of −2πn / points, for each n
  mutable detail::AlignedVector work_;
};

}  // namespace kafbench
