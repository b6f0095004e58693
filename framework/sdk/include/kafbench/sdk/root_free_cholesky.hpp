#pragma once

#include <kafbench/sdk/cholesky.hpp>

namespace kafbench {

/// The matrix A of recursive least squares, as UᵀDU, with D diagonal and ones on U's diagonal.
///
/// It is as stable as a Cholesky, and takes an outer product without a square root (Gentleman,
/// J. Inst. Maths Applics 12, 1973). Half of the solve that gives the gain falls out of that
/// update.
class RootFreeCholesky {
 public:
  /// A = diagonal · I.
  RootFreeCholesky(std::size_t size, double diagonal);
  /// The same matrix as that one.
  explicit RootFreeCholesky(const Cholesky& factor);

  [[nodiscard]] std::size_t size() const { return rows_.size(); }

  /// Dᵢ, which is what A knows of coordinate i that the earlier ones do not explain.
  [[nodiscard]] double pivot(std::size_t i) const { return rows_(i, i); }

  /// A *= factor, for one below 1, except that no Dᵢ is taken below floors[i]. One that is below it
  /// already stays as it is.
  void shrink(double factor, Values floors);

  /// A += x xᵀ, and then x = A⁻¹x.
  void add_and_solve(std::span<double> x);

  /// A load throws if it has another size.
  void state(Archive& archive);

 private:
  SquareMatrix rows_;  // U, with D on its diagonal
  detail::AlignedVector work_;
};

}  // namespace kafbench
