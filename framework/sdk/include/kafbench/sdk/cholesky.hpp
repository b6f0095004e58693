#pragma once

#include <kafbench/sdk/square_matrix.hpp>

namespace kafbench {

/// Solves with a symmetric positive definite matrix A = UᵀU, and follows A in O(n²) as it gains or
/// loses a row or an outer product.
///
/// This takes the place of a recursively updated inverse. It costs the same order, but its rounding
/// errors do not feed on themselves, so it lasts for millions of steps. Unlike Eigen's LLT it can
/// change size, and it allocates only when it grows. A pivot that rounding has taken to zero or
/// below is raised to 1e-15 of its diagonal entry.
class Cholesky {
 public:
  [[nodiscard]] std::size_t size() const { return upper_.size(); }

  /// Row i of U, from its pivot Uᵢᵢ on.
  [[nodiscard]] Values row(std::size_t i) const { return upper_.row(i).subspan(i); }

  /// Starts again, in O(n³), from the matrix of entry(i, j), which is asked for i ≤ j only.
  template <class Entry>
  void factor(std::size_t size, const Entry& entry) {
    upper_.resize(size);
    work_.resize(size);
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = i; j < size; ++j) upper_(i, j) = entry(i, j);
    }
    factor_in_place();
  }

  /// A gains a last row and column: `column` beside the old matrix, and `diagonal` in the corner.
  /// Returns the Schur complement, diagonal − columnᵀA⁻¹column.
  double append(Values column, double diagonal);

  /// The same, given solve_lower() of that column.
  double append_solved(Values solved, double diagonal);

  /// A loses a row and its column.
  void remove(std::size_t index);

  /// A += weight · x xᵀ, for a weight that is not negative.
  void add_outer(double weight, Values x);

  /// A *= factor, which is positive.
  void scale(double factor);

  /// The same for a factor below 1, except that no pivot Uᵢᵢ is taken below floors[i].
  ///
  /// A is a sum of outer products, one for each row of U, and Uᵢᵢ² is what A knows of coordinate i
  /// that the earlier ones do not explain. Each row shrinks by itself, and stops at its floor. One
  /// that is below it already stays as it is.
  void shrink(double factor, Values floors);

  /// x = A⁻¹x. Returns xᵀA⁻¹x for the x that was given, which is never negative.
  double solve(std::span<double> x) const {
    return solve(x, x);
  }  // NOLINT(modernize-use-nodiscard)
  /// x = A⁻¹b. Returns bᵀx.
  double solve(Values b, std::span<double> x) const;  // NOLINT(modernize-use-nodiscard)

  /// The two halves of solve(): x = U⁻ᵀb, which returns xᵀx; and x = U⁻¹b. x and b may be the same.
  double solve_lower(Values b, std::span<double> x) const;  // NOLINT(modernize-use-nodiscard)
  void solve_upper(Values b, std::span<double> x) const;

  /// Returns xᵀA⁻¹x, in half the time of solve().
  [[nodiscard]] double inverse_form(Values x) const;

  /// Allocates now for matrices up to this size.
  void reserve(std::size_t rows);

  void state(Archive& archive);

 private:
  void factor_in_place();
  [[nodiscard]] std::span<double> solve_lower_in_scratch(Values x) const;
  void invert_pivots(std::size_t first);

  SquareMatrix upper_;     // the entries below the diagonal mean nothing
  Vector inverse_pivots_;  // 1 / Uᵢᵢ, then zeros up to a whole group
  Vector work_;
};

}  // namespace kafbench
