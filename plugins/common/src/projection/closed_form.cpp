#include "projection/closed_form.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace kafbench::projection {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;

double half_dimension(const Atoms& atoms) {
  return static_cast<double>(atoms.dictionary().dimension()) / 2;
}

}  // namespace

template <class Formula>
ClosedForm::ClosedForm(const Atoms& atoms, const Formula& normalised)
    : width_count_(atoms.sigmas().size()), against_one_(width_count_) {
  const Vector& sigmas = atoms.sigmas();
  for (std::size_t i = 0; i < width_count_; ++i) {
    for (std::size_t j = 0; j < width_count_; ++j) {
      Terms terms = normalised(sigmas[i] * sigmas[i], sigmas[j] * sigmas[j]);
      terms.offset -= atoms.log_peak(i) + atoms.log_peak(j);
      terms_.push_back(terms);
    }
  }
}

ClosedForm ClosedForm::rkhs(const Atoms& atoms) {
  return {atoms, [&](double p, double q) -> Terms {
            if (p != q) return {.offset = -std::numeric_limits<double>::infinity(), .rate = 0};
            return {.offset = -half_dimension(atoms) * std::log(two_pi * p), .rate = 1 / (2 * p)};
          }};
}

ClosedForm ClosedForm::flat_prior(const Atoms& atoms) {
  return {atoms, [&](double p, double q) -> Terms {
            return {.offset = -half_dimension(atoms) * std::log(two_pi * (p + q)),
                    .rate = 1 / (2 * (p + q))};
          }};
}

// (2π)^(−L) w^(−L/2) exp(−(t‖a − b‖² + q‖a‖² + p‖b‖²) / 2w), where t is the prior's variance.
ClosedForm ClosedForm::gaussian_prior(const Atoms& atoms, double prior_sigma) {
  const double t = prior_sigma * prior_sigma;
  return {atoms, [&](double p, double q) -> Terms {
            const double w = t * p + t * q + p * q;
            return {.offset = -half_dimension(atoms) * std::log(two_pi * two_pi * w),
                    .rate = t / (2 * w),
                    .first_pull = q / (2 * w),
                    .second_pull = p / (2 * w)};
          }};
}

void ClosedForm::rank_by_coherence(std::span<const Site> sites, Site g, Values squared_distances,
                                   std::span<double> scores) const {
  if (width_count_ == 1 && is_stationary()) {
    std::copy_n(squared_distances.data(), scores.size(), scores.data());
    return scale(scores, -1);
  }
  // log ⟨f, g⟩ − log ‖f‖.
  for (std::size_t width = 0; width < width_count_; ++width) {
    const Terms& cross = terms_[width * width_count_ + g.width];
    const Terms& own = terms_[width * width_count_ + width];
    against_one_[width] = {
        .offset = cross.offset - cross.second_pull * g.squared_length - own.offset / 2,
        .rate = cross.rate,
        .first_pull = cross.first_pull - own.first_pull};
  }
  const Terms* by_width = against_one_.data();
  for (std::size_t i = 0; i < scores.size(); ++i) {
    const Terms& terms = by_width[sites[i].width];
    scores[i] = terms.offset - terms.rate * squared_distances[i] -
                terms.first_pull * sites[i].squared_length;
  }
}

}  // namespace kafbench::projection
