#include <algorithm>
#include <kafbench/sdk/rough_matrix.hpp>

#include "routines.hpp"

namespace kafbench {

void RoughMatrix::grow_to(std::size_t size) {
  constexpr std::size_t line = 4 * group_size;
  if (size > stride_) {
    // With an odd number of cache lines in a row, a column spreads over the whole cache.
    const std::size_t stride = ((size + size / 4 + line - 1) / line | 1U) * line;
    decltype(entries_) entries(stride * stride);
    for (std::size_t i = 0; i < size_; ++i)
      std::copy_n(&entries_[i * stride_], size_, &entries[i * stride]);
    entries_ = std::move(entries);
    stride_ = stride;
    factors_.resize(stride);
  }
  size_ = std::max(size_, size);
}

Doubt RoughMatrix::multiply(Values x, Vector& product) const {
  constexpr double least = 1e-30;  // so that none is a denormal
  for (std::size_t i = 0; i < size_; ++i)
    factors_[i] = static_cast<float>(std::max(x[i], least) * (1 / one));
  product.resize(whole_groups(size_));
  routines().multiply_roughly(entries_.data(), stride_, factors_.data(), size_, product.data());
  const auto terms = static_cast<double>(size_);
  return {.share = 1.2e-7 * (terms + 4),
          .amount = 0.51 / one * routines().sum_of_sizes(x.data(), size_) + least * terms};
}

}  // namespace kafbench
