#pragma once

#include "projection/metric.hpp"

namespace kafbench::projection {

/// The matrix R = γG + (1 − γ)D that an update solves with, and the unit p of its denominator's
/// regulariser. All that concerns units is here, so that the algorithm need not know of them.
///
/// Neighbouring atoms make G nearly singular, so the paper blends it with D = I, and takes p = 1.
/// But its atoms are normalised Gaussians, whose size goes as σ^(−L). In most units I either swamps
/// G or vanishes beside it. The invariant scaling takes D = diag(G) and p = max 1 / Gᵢᵢ, which suit
/// any unit.
///
/// Atoms have unit peaks here, and G has the Metric's common factor taken out. So for the paper's
/// scaling, its I and its 1 are converted to those terms.
class RegularisedMetric {
 public:
  RegularisedMetric(std::unique_ptr<Metric> gram, double blend, bool has_paper_scaling)
      : gram_(std::move(gram)), blend_(blend), has_paper_scaling_(has_paper_scaling) {}

  [[nodiscard]] Metric& gram() const { return *gram_; }
  [[nodiscard]] double blend() const { return blend_; }

  [[nodiscard]] double entry(const Atoms& atoms, std::size_t i, std::size_t j) const;
  /// p.
  [[nodiscard]] double denominator_unit(Indices selected) const;

  /// Whether R only ever gains a row, loses one or gains an outer product.
  [[nodiscard]] bool changes_by_low_rank() const;

  /// The scaling has its own atoms, each this multiple of the unit-peak one. public_entry() is
  /// entry() for those, in true units.
  [[nodiscard]] double public_factor(const Atoms& atoms, std::size_t atom) const;
  [[nodiscard]] double public_entry(const Atoms& atoms, std::size_t i, std::size_t j) const;

  /// Called after G has gained an atom, or has been loaded.
  void update_units(const Atoms& atoms);

  /// Gives D ten times its weight 1 − γ, and at least 1%. For selective updates only.
  void trust_gram_less();

  /// γ, which that may have changed.
  void state(Archive& archive) { archive(blend_); }

 private:
  std::unique_ptr<Metric> gram_;
  double blend_;
  bool has_paper_scaling_;
  Vector identity_;  // the paper's D, by width
  double unit_ = 1;  // the paper's p
};

}  // namespace kafbench::projection
