#pragma once

#include "projection/atoms.hpp"

namespace kafbench::projection {

/// An inner product of Gaussian atoms that is known in closed form. For unit-peak atoms with
/// centres a and b, each of the three has the shape
///
///   log ⟨f, g⟩ = offset − rate · ‖a − b‖² − first_pull · ‖a‖² − second_pull · ‖b‖²,
///
/// where the four numbers depend on the two widths alone. p and q below are their variances.
class ClosedForm {
 public:
  /// What the formula needs to know about one atom.
  struct Site {
    std::size_t width;
    double squared_length;  ///< ‖centre‖²

    void state(Archive& archive) { archive(width, squared_length); }
  };

  /// The product of the widths' own Hilbert spaces: N(a, b; p) if p = q, else 0.
  static ClosedForm rkhs(const Atoms& atoms);
  /// L² under the Lebesgue measure: N(a, b; p + q).
  static ClosedForm flat_prior(const Atoms& atoms);
  /// L² under inputs drawn from a centred Gaussian with this standard deviation.
  static ClosedForm gaussian_prior(const Atoms& atoms, double prior_sigma);

  [[nodiscard]] double log_product(Site first, Site second, double squared_distance) const {
    const Terms& terms = terms_[first.width * width_count_ + second.width];
    return terms.offset - terms.rate * squared_distance - terms.first_pull * first.squared_length -
           terms.second_pull * second.squared_length;
  }

  /// For each of many atoms, a score that rises with its coherence with g.
  void rank_by_coherence(std::span<const Site> sites, Site g, Values squared_distances,
                         std::span<double> scores) const;

  /// Whether the product depends on the centres through their distance alone.
  [[nodiscard]] bool is_stationary() const { return terms_[0].first_pull == 0; }

  /// For a stationary form: the squared distance within which two atoms' coherence exceeds a limit.
  [[nodiscard]] double reach(std::size_t first, std::size_t second, double log_limit) const {
    const Terms& terms = terms_[first * width_count_ + second];
    return (terms.offset - log_norm({first, 0}) - log_norm({second, 0}) - log_limit) / terms.rate;
  }

  [[nodiscard]] std::size_t width_count() const { return width_count_; }

  [[nodiscard]] double log_norm(Site site) const { return log_product(site, site, 0) / 2; }

 private:
  struct Terms {
    double offset;
    double rate;
    double first_pull = 0;
    double second_pull = 0;
  };

  /// `normalised(p, q)` gives the terms for the paper's normalised atoms.
  template <class Formula>
  ClosedForm(const Atoms& atoms, const Formula& normalised);

  std::size_t width_count_;
  std::vector<Terms> terms_;
  mutable std::vector<Terms> against_one_;  // by the other atom's width
};

}  // namespace kafbench::projection
