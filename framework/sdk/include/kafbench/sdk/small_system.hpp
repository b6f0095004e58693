#pragma once

#include <array>
#include <kafbench/sdk/aligned.hpp>
#include <kafbench/sdk/vectors.hpp>

namespace kafbench {

/// A symmetric positive definite matrix of a few rows, to be solved with once. For that it is
/// several times as fast as a Cholesky, and treats a vanishing pivot in the same way.
class SmallSystem {
 public:
  static constexpr std::size_t most_rows = detail::group_size;

  explicit SmallSystem(std::size_t size) : size_(size) {}

  /// Sets the entries (i, j) and (j, i).
  void set(std::size_t i, std::size_t j, double entry) {
    columns_[i * most_rows + j] = columns_[j * most_rows + i] = entry;
  }

  /// x = A⁻¹x, which uses A up. Returns xᵀA⁻¹x for the x that was given.
  double solve(std::span<double> x);

 private:
  alignas(64) std::array<double, (most_rows + 1) * most_rows> columns_{};
  std::size_t size_;
};

}  // namespace kafbench
