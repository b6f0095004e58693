#include <algorithm>
#include <kafbench/sdk/square_matrix.hpp>
#include <stdexcept>

#include "kernels.hpp"

namespace kafbench {

void SquareMatrix::resize(std::size_t size) {
  if (size > stride_) {
    if (size > 16384)
      throw std::length_error(
          "a matrix over its atoms would pass the limit of 2 GiB; set a budget");
    const std::size_t stride =
        std::min<std::size_t>((size + size / 4 + group_size) / group_size * group_size, 16384);
    Vector entries(stride * stride);
    for (std::size_t i = 0; i < size_; ++i) std::ranges::copy(row(i), &entries[i * stride]);
    entries_ = std::move(entries);
    stride_ = stride;
  }
  const std::size_t kept = std::min(size_, size);
  size_ = size;
  if (kept == size) return;
  for (std::size_t i = 0; i < size; ++i) std::ranges::fill(row(i).subspan(i < kept ? kept : 0), 0);
}

void SquareMatrix::append(Values border) {
  const std::size_t last = size_;
  resize(last + 1);
  for (std::size_t i = 0; i <= last; ++i) (*this)(i, last) = (*this)(last, i) = border[i];
}

void SquareMatrix::remove(std::size_t index) {
  for (std::size_t i = 0; i + 1 < size_; ++i) {
    const Values source = row(i < index ? i : i + 1);
    double* destination = row(i).data();
    if (i >= index) std::copy_n(source.data(), index, destination);
    std::copy(source.data() + index + 1, source.data() + size_, destination + index);
  }
  --size_;
}

void SquareMatrix::multiply(Values x, Vector& product) const {
  product.resize(size_);
  for (std::size_t i = 0; i < size_; ++i) product[i] = dot(row(i), x);
}

void SquareMatrix::add_outer(double factor, Values x) {
  for (std::size_t i = 0; i < size_; ++i) add_scaled(row(i), factor * x[i], x);
}

void SquareMatrix::blend(double weight, const SquareMatrix& other) {
  for (std::size_t i = 0; i < size_; ++i) {
    scale(row(i), weight);
    add_scaled(row(i), 1 - weight, other.row(i));
  }
}

void SquareMatrix::state(Archive& archive) {
  std::size_t size = size_;
  archive.count(size);
  resize(size);
  for (std::size_t i = 0; i < size; ++i) archive(row(i));
}

}  // namespace kafbench
