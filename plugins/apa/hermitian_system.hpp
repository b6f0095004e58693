#pragma once

#include <kafbench/sdk/cholesky.hpp>
#include <kafbench/sdk/complex.hpp>

namespace kafbench {

/// What apa needs of a Cholesky, for a Hermitian matrix.
///
/// To multiply by a + jb is to multiply the real and imaginary parts by [a −b; b a]. With that
/// block in place of each entry the matrix is real, symmetric, and still positive definite.
class HermitianSystem {
 public:
  void reserve(std::size_t rows) {
    entries_.resize(rows * rows);
    blocks_.reserve(2 * rows);
  }

  /// `entry` is asked for i ≤ j only. `size` is at most what was reserved.
  template <class Entry>
  void factor(std::size_t size, const Entry& entry) {
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = i; j < size; ++j) entries_[i * size + j] = entry(i, j);
      entries_[i * size + i].imag(0);
    }
    blocks_.factor(2 * size, [&](std::size_t i, std::size_t j) {
      const Complex whole = entries_[i / 2 * size + j / 2];
      if (i % 2 == j % 2) return whole.real();
      return i % 2 == 0 ? -whole.imag() : whole.imag();
    });
  }

  /// x = A⁻¹x.
  void solve(std::span<Complex> x) const { blocks_.solve(mutable_parts_of(x)); }

 private:
  ComplexVector entries_;
  Cholesky blocks_;
};

}  // namespace kafbench
