#include <algorithm>
#include <cmath>
#include <kafbench/sdk/symmetric_matrix.hpp>
#include <utility>

#include "routines.hpp"

namespace kafbench {

void SymmetricMatrix::append(Values border) {
  const std::size_t last = size();
  half_.resize(last + 1);
  const double inverse_scale = 1 / scale_;
  for (std::size_t i = 0; i <= last; ++i) half_(i, last) = border[i] * inverse_scale;
  half_(last, last) /= 2;
  if (z_.size() <= last) z_.resize(whole_groups(last + 1));
}

void SymmetricMatrix::remove(std::size_t index) {
  routines().remove(half_.padded(), index, true);
  --half_.size_;
  erase_at(z_, index);
  z_.push_back(0);
}

void SymmetricMatrix::multiply(Values x, Vector& product) const {
  const double* unscaled = settle_and_multiply(x);
  product.assign(unscaled, unscaled + size());
  if (scale_ != 1) kafbench::scale(product, scale_);
}

void SymmetricMatrix::add_outer(double factor, Values x) {
  settle();
  weight_ = factor / scale_;
  std::copy_n(x.data(), size(), z_.data());
}

void SymmetricMatrix::scale(double factor) {
  scale_ *= factor;
  // The entries grow as the scale falls, and must stay far from overflow.
  if (std::abs(scale_) > 1e-20 && std::abs(scale_) < 1e20) return;
  settle();
  for (std::size_t i = 0; i < size(); ++i) kafbench::scale(half_.row(i).subspan(i), scale_);
  scale_ = 1;
}

void SymmetricMatrix::state(Archive& archive) {
  settle();
  std::size_t rows = size();
  archive.count(rows);
  half_.resize(rows);
  z_.resize(std::max(z_.size(), whole_groups(rows)));
  archive(scale_);
  for (std::size_t i = 0; i < rows; ++i) archive(half_.row(i).subspan(i));
}

void SymmetricMatrix::settle() const {
  if (weight_ != 0) settle_and_multiply(z_);
}

// Returns (V + Vᵀ) x, which lasts until the next call.
const double* SymmetricMatrix::settle_and_multiply(Values x) const {
  double* product = half_.scratch_.data() + half_.stride_;
  routines().settle_and_multiply({half_.padded(), std::exchange(weight_, 0), z_.data()},
                                 half_.pad(x), product);
  return product;
}

}  // namespace kafbench
