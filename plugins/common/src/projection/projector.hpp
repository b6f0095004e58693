#pragma once

#include <kafbench/sdk/cholesky.hpp>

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
    bool full_updates;  ///< whether every step selects all atoms, oldest first
  };

  Projector(std::unique_ptr<Metric> metric, Options options);

  [[nodiscard]] const Metric& metric() const { return *metric_; }

  /// An entry of γG + (1 − γ)D, in the metric's units.
  [[nodiscard]] double entry(const Atoms& atoms, std::size_t i, std::size_t j) const;

  /// The scaling has its own atoms, each this multiple of the unit-peak one. public_entry() is
  /// entry() for those, in true units.
  [[nodiscard]] double public_factor(const Atoms& atoms, std::size_t atom) const;
  [[nodiscard]] double public_entry(const Atoms& atoms, std::size_t i, std::size_t j) const;

  /// Called after `atoms` has gained its last atom, and before it loses one.
  void add(const Atoms& atoms);
  void remove(const Atoms& atoms, std::size_t atom);

  /// Shows the metric this step's values `f`, then turns them into z. Returns fᵀz + γ_update · p.
  double solve(const Atoms& atoms, Indices selected, std::span<double> f);

  void state(Archive& archive, const Atoms& atoms);

 private:
  /// Returns fᵀz.
  [[nodiscard]] double solve_few(const Atoms& atoms, Indices selected, std::span<double> f) const;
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
};

}  // namespace kafbench::projection
