#pragma once

#include <kafbench/sdk/cholesky.hpp>
#include <kafbench/sdk/dictionary.hpp>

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

  /// The same two steps in less time, for a filter that looks before it adds. The projection holds
  /// until the atoms change.
  struct Projection {
    Vector q;              ///< K⁻¹k
    double left_over = 0;  ///< own − kᵀq, and at least 1e-15 of `own`
    double own = 0;
    Vector solved;  ///< half of the way from k to q
  };
  void project(Values k, double own, Projection& projection) const;
  void append(const Projection& projection);

  void remove(std::size_t atom);
  /// Also turns the weights K⁻¹b into those of the smaller K and b, in which the other atoms stand
  /// in for this one. Its own weight becomes 0, and keeps its place.
  void remove(std::size_t atom, std::span<double> weights);
  /// Does that for each output of the dictionary, and takes the atom out of it too.
  void remove_from(Dictionary& dictionary, std::size_t atom);

  /// x = K⁻¹b.
  void solve(Values b, std::span<double> x) const;

  /// The atom with the least |wᵢ| / (K⁻¹)ᵢᵢ: the one that the others can best stand in for.
  [[nodiscard]] std::size_t least_needed(Values weights) const;

  /// The same choice as it would be after append(), without the work of appending and removing.
  /// `weights` are those without the new atom, which would take `weight` for itself and weight · q
  /// from them. Returns weights.size() if the new atom is the least needed.
  [[nodiscard]] std::size_t least_needed(Values weights, const Projection& projection,
                                         double weight) const;

  /// That choice for several outputs, in which the new atom would take `weights`. It is the atom
  /// with the least Σₒ importanceₒ · wᵢₒ² / (K⁻¹)ᵢᵢ².
  [[nodiscard]] std::size_t least_needed(const Dictionary& dictionary, const Projection& projection,
                                         Values weights, Values importance) const;

  [[nodiscard]] const Cholesky& factor() const { return factor_; }

  void state(Archive& archive) { archive(factor_, diagonal_, next_refresh_); }

 private:
  void extend_diagonal(Values q, double left_over);
  void set_column_to_unit(std::size_t atom);
  void solve_column(std::size_t atom);
  // These two follow solve_column().
  void hand_over(std::size_t atom, std::span<double> weights) const;
  void remove_solved(std::size_t atom);
  void fill_trial_diagonal(const Projection& projection) const;

  Cholesky factor_;
  Vector diagonal_;  // of K⁻¹
  mutable Vector column_;
  mutable Vector trial_diagonal_;
  mutable Vector squares_;
  std::size_t next_refresh_ = 0;
};

}  // namespace kafbench
