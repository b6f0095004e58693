#include "fast_projection.hpp"

#include <algorithm>
#include <kafbench/sdk/small_system.hpp>

namespace kafbench {

FastProjection::FastProjection(std::size_t taps, double constant, std::size_t window,
                               double regularization)
    : constant_(constant),
      window_(window),
      regularization_(regularization),
      settled_(taps),
      inputs_(taps, window + 1),
      shares_(window),
      errors_(window),
      gram_(window * window),
      coefficients_(window),
      products_(window) {
  if (window > SmallSystem::most_rows) factor_.reserve(window);
}

double FastProjection::predict(Input u, bool is_shifted) const {
  const auto [output, power] = owed_ ? filter_sums_after(settled_, *owed_, inputs_[window_ - 1], u)
                                     : filter_sums(settled_, u);
  owed_.reset();
  products_[0] = power;
  has_slid_ = is_shifted && slide_products(u);
  for (std::size_t i = 1; i < window_ && !has_slid_; ++i) products_[i] = dot(u, inputs_[i - 1]);

  double prediction = output + bias_ * constant_;
  for (std::size_t i = 1; i < window_; ++i)
    prediction += shares_[i - 1] * (products_[i] + constant_ * constant_);
  return prediction;
}

// A running sum keeps the rounding of its largest terms. So it is summed afresh now and then, and
// at once where the signal has become much weaker.
bool FastProjection::slide_products(Input u) const {
  constexpr std::size_t most_slides = 64;
  if (inputs_.shifts() + 1 < window_ || slides_ >= most_slides || 100 * products_[0] < peak_power_)
    return false;
  for (std::size_t i = 1; i < window_; ++i)
    products_[i] = gram_[i] + (u[0] * inputs_[i - 1][0] - inputs_[0].back() * inputs_[i].back());
  return true;
}

double FastProjection::learn(Input u, bool is_on_line, double target, double step) {
  const bool is_shifted = is_on_line || inputs_.is_followed_by(u);
  const double prediction = predict(u, is_shifted);
  is_shifted ? inputs_.shift(u[0]) : inputs_.push(u);
  extend_gram();
  for (std::size_t i = window_ - 1; i > 0; --i) {
    errors_[i] = errors_[i - 1];
    shares_[i] = shares_[i - 1];
  }
  errors_[0] = target - prediction;
  shares_[0] = 0;

  solve();
  for (std::size_t i = 0; i < rows_; ++i) {
    shares_[i] += step * coefficients_[i];
    double change = 0;
    for (std::size_t j = 0; j < rows_; ++j) change += gram(i, j) * coefficients_[j];
    errors_[i] -= step * change;
  }
  owed_ = shares_.back();
  bias_ += shares_.back() * constant_;
  return prediction;
}

void FastProjection::extend_gram() {
  rows_ = std::min(rows_ + 1, window_);
  for (std::size_t i = window_ - 1; i > 0; --i) {
    for (std::size_t j = window_ - 1; j > 0; --j)
      gram_[i * window_ + j] = gram_[(i - 1) * window_ + j - 1];
  }
  for (std::size_t i = 0; i < window_; ++i) gram_[i] = gram_[i * window_] = products_[i];
  slides_ = has_slid_ ? slides_ + 1 : 0;
  peak_power_ = std::max(has_slid_ ? peak_power_ : 0, products_[0]);
}

// The coefficients become (UUᵀ + regularization · I)⁻¹(t − Uw).
void FastProjection::solve() {
  const auto entry = [&](std::size_t i, std::size_t j) {
    return gram(i, j) + (i == j ? regularization_ : 0);
  };
  const std::span unknowns = std::span(coefficients_).first(rows_);
  for (std::size_t i = 0; i < rows_; ++i) unknowns[i] = errors_[i];
  if (rows_ > SmallSystem::most_rows) {
    factor_.factor(rows_, entry);
    factor_.solve(unknowns);
    return;
  }
  SmallSystem system(rows_);
  for (std::size_t i = 0; i < rows_; ++i) {
    for (std::size_t j = i; j < rows_; ++j) system.set(i, j, entry(i, j));
  }
  system.solve(unknowns);
}

void FastProjection::settle() const {
  if (owed_) add_scaled(settled_, *owed_, inputs_[window_ - 1]);
  owed_.reset();
}

void FastProjection::set_weights(Values w) {
  std::copy_n(w.data(), settled_.size(), settled_.data());
  bias_ = w.size() > settled_.size() ? w.back() : 0;
}

void FastProjection::state(Archive& archive) {
  settle();
  archive(std::span(settled_), bias_, inputs_, rows_, std::span(shares_), std::span(errors_),
          std::span(gram_), slides_, peak_power_);
  rows_ = std::min(rows_, window_);
}

}  // namespace kafbench
