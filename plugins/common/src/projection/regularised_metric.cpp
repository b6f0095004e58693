#include "projection/regularised_metric.hpp"

#include <algorithm>
#include <cmath>

namespace kafbench::projection {
namespace {

// Where the paper's regularisers overflow, learning has long stopped. It should not become NaN.
double bounded_exp(double exponent) { return std::exp(std::clamp(exponent, -690.0, 690.0)); }

}  // namespace

double RegularisedMetric::entry(const Atoms& atoms, std::size_t i, std::size_t j) const {
  const double gram = gram_->entry(atoms, i, j);
  if (i != j) return blend_ * gram;
  if (!has_paper_scaling_) return gram;
  return blend_ * gram + (1 - blend_) * identity_[atoms.width(i)];
}

double RegularisedMetric::denominator_unit(Indices selected) const {
  if (has_paper_scaling_) return unit_;
  const Values inverse_norms = gram_->inverse_norms();
  double largest = 0;
  for (const std::size_t i : selected) largest = std::max(largest, inverse_norms[i]);
  return largest * largest;
}

// A running sum gains an outer product at each step, but diag(G) then changes with it.
bool RegularisedMetric::changes_by_low_rank() const {
  return gram_->changes() == Metric::Changes::never ||
         (gram_->changes() == Metric::Changes::every_step && has_paper_scaling_);
}

double RegularisedMetric::public_factor(const Atoms& atoms, std::size_t atom) const {
  if (has_paper_scaling_) return bounded_exp(atoms.log_peak(atoms.width(atom)));
  return gram_->inverse_norms()[atom] / std::sqrt(unit_);
}

double RegularisedMetric::public_entry(const Atoms& atoms, std::size_t i, std::size_t j) const {
  return entry(atoms, i, j) * (public_factor(atoms, i) * unit_) * public_factor(atoms, j);
}

void RegularisedMetric::update_units(const Atoms& atoms) {
  unit_ = bounded_exp(gram_->log_unit());
  identity_.resize(atoms.sigmas().size());
  for (std::size_t width = 0; width < identity_.size(); ++width)
    identity_[width] = bounded_exp(-2 * atoms.log_peak(width) - gram_->log_unit());
}

void RegularisedMetric::trust_gram_less() { blend_ = std::clamp(1 - 10 * (1 - blend_), 0.0, 0.99); }

}  // namespace kafbench::projection
