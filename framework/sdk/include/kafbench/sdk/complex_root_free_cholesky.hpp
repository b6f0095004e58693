#pragma once

#include <kafbench/sdk/aligned.hpp>
#include <kafbench/sdk/archive.hpp>
#include <kafbench/sdk/complex.hpp>

namespace kafbench {

/// A RootFreeCholesky for complex data: the Hermitian matrix A as UᴴDU, where D is real.
class ComplexRootFreeCholesky {
 public:
  /// A = diagonal · I.
  ComplexRootFreeCholesky(std::size_t size, double diagonal);

  [[nodiscard]] std::size_t size() const { return pivots_.size(); }

  /// Dᵢ, which is what A knows of coordinate i that the earlier ones do not explain.
  [[nodiscard]] double pivot(std::size_t i) const { return pivots_[i]; }

  /// A *= factor, for one below 1, except that no Dᵢ is taken below floors[i]. One that is below it
  /// already stays as it is.
  void shrink(double factor, Values floors);

  /// A += x* xᵀ, and then x = A⁻¹x*.
  void add_and_solve(std::span<Complex> x);

  /// A load throws if it has another size.
  void state(Archive& archive);

 private:
  Vector pivots_;
  std::size_t stride_;           // doubles in a row, in whole groups
  detail::AlignedVector upper_;  // U, with 0 in place of its diagonal of ones
  detail::AlignedVector rest_;
  detail::AlignedVector solution_;
};

}  // namespace kafbench
