#pragma once

#include <kafbench/sdk/cholesky.hpp>
#include <kafbench/sdk/selection.hpp>

#include "projection/metric.hpp"

namespace kafbench::projection {

/// Solves (γG + (1 − γ)D) z = f for the selected atoms, which gives an update its direction.
///
/// With `paper` scaling, D = I and p = 1 for normalised atoms; here both are converted to the
/// metric's own units. With `invariant` scaling, D = diag(G) and p = max 1 / Gᵢᵢ in any units.
class Projector {
 public:
  struct Options {
    double blend;           ///< γ
    double regularization;  ///< γ_update
    bool paper_scaling;
    std::size_t update_size;  ///< s; with 0, every step selects all atoms, oldest first
  };

  Projector(std::unique_ptr<Metric> metric, Options options);

  [[nodiscard]] const Metric& metric() const { return *metric_; }

  /// An entry of γG + (1 − γ)D, in the metric's units.
  [[nodiscard]] double entry(const Atoms& atoms, std::size_t i, std::size_t j) const;

  /// The scaling has its own atoms, each this multiple of the unit-peak one. public_entry() is
  /// entry() for those, in true units.
  [[nodiscard]] double public_factor(const Atoms& atoms, std::size_t atom) const;
  [[nodiscard]] double public_entry(const Atoms& atoms, std::size_t i, std::size_t j) const;

  /// Called after `atoms` has gained its last atom.
  void add(const Atoms& atoms);

  /// Called before `atoms` loses the atom j, whose work it hands to the others.
  ///
  /// Neighbouring atoms carry large coefficients that cancel. Deleting one outright would leave a
  /// hole in the function, and over a long stream the holes add up until the filter blows up. So
  /// the atom is first projected onto the s others S that are most coherent with it:
  ///
  ///   h_S += h_j (γG_SS + (1 − γ)D_SS)⁻¹ G_Sj.
  ///
  /// Afterwards `atoms` must be evaluated again.
  void fold_and_remove(Atoms& atoms, std::size_t atom);

  /// Shows the metric this step's values `f`, then turns them into z. Returns fᵀz + γ_update · p.
  double solve(const Atoms& atoms, Indices selected, std::span<double> f);

  /// Gives the regulariser ten times its weight 1 − γ, and at least 1%. For selective updates only.
  void trust_metric_less();

  void state(Archive& archive, const Atoms& atoms);

 private:
  [[nodiscard]] bool has_full_updates() const { return options_.update_size == 0; }
  [[nodiscard]] bool are_few(Indices selected) const;
  void choose_neighbours(const Atoms& atoms, std::size_t atom);
  void factor(const Atoms& atoms, Indices selected);
  /// Returns fᵀz.
  // NOLINTNEXTLINE(modernize-use-nodiscard): z may be the aim
  double solve_few(const Atoms& atoms, Indices selected, std::span<double> f) const;
  void size_buffers(const Atoms& atoms);
  void update_units(const Atoms& atoms);
  [[nodiscard]] double denominator_unit(Indices selected) const;

  std::unique_ptr<Metric> metric_;
  Options options_;
  // Full updates keep the factor and follow changes of low rank in O(r²), where there are no
  // others.
  bool follows_changes_;
  bool factor_is_current_ = false;
  Cholesky factor_;
  Vector identity_;  // the paper's D, by width
  double unit_ = 1;  // the paper's p
  Vector column_;
  Vector closeness_;
  Selection nearest_;
  std::vector<std::size_t> neighbours_;
};

}  // namespace kafbench::projection
