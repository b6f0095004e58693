#include <algorithm>
#include <kafbench/sdk/square_matrix.hpp>
#include <stdexcept>

#include "routines.hpp"

namespace kafbench {

void SquareMatrix::resize(std::size_t size) {
  if (size >= stride_) {
    constexpr std::size_t most = 16384;
    if (size > most)
      throw std::length_error(
          "a matrix over its atoms would pass the limit of 2 GiB; set a budget");
    // With an odd number of cache lines in a row, a column spreads over the whole cache.
    const std::size_t stride = whole_groups(std::min(size + size / 4, most) + 1) | group_size;
    detail::AlignedVector entries(stride * stride + group_size);
    for (std::size_t i = 0; i < size_; ++i) std::ranges::copy(row(i), &entries[i * stride]);
    entries_ = std::move(entries);
    stride_ = stride;
    scratch_.resize(2 * stride);
  }
  for (std::size_t i = 0; size < size_ && i < size_; ++i)
    std::ranges::fill(row(i).subspan(i < size ? size : 0), 0);
  size_ = size;
}

PaddedMatrix SquareMatrix::padded() const {
  return {const_cast<double*>(entries_.data()), size_, stride_};
}

double* SquareMatrix::pad(Values x) const {
  if (size_ > 0) std::fill_n(&scratch_[whole_groups(size_) - group_size], group_size, 0);
  std::copy_n(x.data(), size_, scratch_.data());
  return scratch_.data();
}

void SquareMatrix::append(Values border) {
  const std::size_t last = size_;
  resize(last + 1);
  for (std::size_t i = 0; i <= last; ++i) (*this)(i, last) = (*this)(last, i) = border[i];
}

void SquareMatrix::remove(std::size_t index) {
  routines().remove(padded(), index, false);
  --size_;
}

void SquareMatrix::multiply(Values x, Vector& product) const {
  double* result = scratch_.data() + stride_;
  routines().multiply(padded(), pad(x), was_left_at_end_, result);
  was_left_at_end_ = !was_left_at_end_;
  product.resize(size_);
  std::copy_n(result, size_, product.data());
}

void SquareMatrix::add_outer(double factor, Values x) {
  routines().add_outer(padded(), factor, pad(x));
  was_left_at_end_ = false;
}

void SquareMatrix::blend(double weight, const SquareMatrix& other) {
  routines().blend(padded(), weight, other.entries_.data(), other.stride_);
}

void SquareMatrix::state(Archive& archive) {
  std::size_t size = size_;
  archive.count(size);
  resize(size);
  for (std::size_t i = 0; i < size; ++i) archive(row(i));
}

}  // namespace kafbench
