#pragma once

#include <common/step_decay.hpp>
#include <kafbench/sdk/selection.hpp>

#include "projection/novelty.hpp"
#include "projection/runaway.hpp"
#include "projection/solver.hpp"

namespace kafbench::projection {

/// Algorithm 1 of Ohnishi and Yukawa, IEEE TSP 66(15), 2018.
///
/// KNLMS moves its coefficients h along the atoms' values f. Overlapping atoms have correlated
/// values, so that converges slowly. Here the *function* hᵀf is projected onto those that fit the
/// new sample, in an inner product with the Gram matrix R. That moves h along R⁻¹f. The nearer R is
/// to the autocorrelation of f, the more it whitens the update, and the L² product under the
/// inputs' distribution gives exactly that matrix.
class Algorithm {
 public:
  /// `novelty` and `gram` bring the inner product.
  Algorithm(const Settings& settings, Atoms atoms, std::unique_ptr<Novelty> novelty,
            std::unique_ptr<Metric> gram);

  double learn(Input u, double target);

  [[nodiscard]] const Atoms& atoms() const { return atoms_; }
  [[nodiscard]] const Novelty& novelty() const { return *novelty_; }
  [[nodiscard]] const RegularisedMetric& metric() const { return metric_; }
  [[nodiscard]] std::size_t update_size() const { return update_size_; }

  void state(Archive& archive);

 private:
  void grow(Input u, std::size_t width);
  Indices select();
  void project(Indices selected, double error);

  double make_way();
  Indices neighbours_of(std::size_t atom);
  bool keep_closest(std::size_t atom, Doubt doubt);
  void brake_if_running_away(double prediction, double target);
  void size_buffers();

  double step_;  // λ
  StepDecay decay_;
  double min_error_;         // ε
  double hyperslab_;         // ρ
  double regularization_;    // γ_update
  std::size_t update_size_;  // s; 0 for all atoms
  std::size_t budget_;
  bool has_brake_;  // the paper's own scaling runs as the paper has it

  Atoms atoms_;
  std::unique_ptr<Novelty> novelty_;
  RegularisedMetric metric_;  // R
  std::unique_ptr<Solver> solver_;
  RunawayWatch runaway_;

  Selection selection_;
  Vector z_;
  Vector closeness_;
  std::vector<std::size_t> neighbours_;
};

}  // namespace kafbench::projection
