#pragma once

#include "projection/regularised_metric.hpp"

namespace kafbench::projection {

/// Solves with the rows and columns of R that some atoms have. Every solver gives the same answer,
/// and they differ in what they keep from step to step.
class Solver {
 public:
  virtual ~Solver() = default;

  /// Turns f into z = R⁻¹f, on the selected atoms, whose values f the metric has just observed.
  /// Returns fᵀz.
  virtual double solve(Indices selected, std::span<double> f) = 0;

  /// The same on some of the other atoms, just before `leaving` is removed.
  virtual void solve_without(std::size_t leaving, Indices others, std::span<double> f) = 0;

  /// Called after the atoms and the metric have gained their last atom.
  virtual void add() = 0;

  virtual void state(Archive& /*archive*/) {}
};

/// The cheapest for updates of this size, where 0 stands for all atoms, oldest first. It keeps both
/// references.
std::unique_ptr<Solver> choose_solver(const RegularisedMetric& metric, const Atoms& atoms,
                                      std::size_t update_size);

}  // namespace kafbench::projection
