#pragma once

#include <kafbench/sdk/cholesky.hpp>

namespace kafbench {

/// K⁻¹ for the Gram matrix K of a dictionary that gains and loses atoms, as the recursive least
/// squares family needs it. Every operation is O(r²).
class GramInverse {
 public:
  /// Projects a new atom onto the dictionary's span. `k` holds its inner products with the atoms,
  /// and `own` that with itself. Sets q = K⁻¹k, and returns what is left over, own − kᵀq, or 0.
  double project(Values k, double own, Vector& q) const;

  /// Adds that atom, with the `q` that project() gave.
  void append(Values k, double own, Values q);

  void remove(std::size_t atom);

  /// x = K⁻¹b.
  void solve(Values b, std::span<double> x) const;

  /// The atom with the least |wᵢ| / (K⁻¹)ᵢᵢ: the one that the others can best stand in for.
  [[nodiscard]] std::size_t least_needed(Values weights) const;

  void state(Archive& archive) { archive(factor_, diagonal_, next_refresh_); }

 private:
  void set_column_to_unit(std::size_t atom);

  Cholesky factor_;
  Vector diagonal_;  // of K⁻¹
  Vector column_;
  std::size_t next_refresh_ = 0;
};

}  // namespace kafbench
