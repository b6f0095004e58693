#pragma once

#include <kafbench/sdk/square_matrix.hpp>

namespace kafbench {

/// A symmetric matrix with a row and a column for each atom, such as a covariance.
///
/// A recursive filter scales such a matrix, multiplies by it and adds an outer product, at every
/// step. That is three passes over a SquareMatrix, and a large one is bound by the speed of memory.
/// This keeps one triangle, keeps its scale apart, and adds each outer product during the next
/// multiply(), so the step is one pass over half as much. None of that shows in its results.
class SymmetricMatrix {
 public:
  [[nodiscard]] std::size_t size() const { return half_.size(); }

  /// Adds `border` as the last row and column. It has one entry more than the matrix had rows.
  void append(Values border);

  /// Removes a row and its column.
  void remove(std::size_t index);

  /// product = A x.
  void multiply(Values x, Vector& product) const;

  /// A += factor · x xᵀ.
  void add_outer(double factor, Values x);

  /// A *= factor.
  void scale(double factor);

  void state(Archive& archive);

 private:
  void settle() const;
  const double* settle_and_multiply(Values x) const;  // NOLINT(modernize-use-nodiscard)

  // A = scale · (V + Vᵀ + weight · z zᵀ), where V is upper triangular.
  double scale_ = 1;
  mutable SquareMatrix half_;  // V
  mutable double weight_ = 0;
  detail::AlignedVector z_;  // then zeros up to a whole group
};

}  // namespace kafbench
