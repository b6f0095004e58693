#include <algorithm>
#include <kafbench/sdk/complex_root_free_cholesky.hpp>
#include <stdexcept>

#include "routines.hpp"
#include "shrunk_pivot.hpp"

namespace kafbench {

ComplexRootFreeCholesky::ComplexRootFreeCholesky(std::size_t size, double diagonal)
    : pivots_(size, diagonal), stride_(whole_groups(2 * size)), rest_(stride_), solution_(stride_) {
  if (size > 11584) throw std::length_error("its matrix would pass the limit of 2 GiB");
  upper_.resize(stride_ / 2 * stride_);
}

void ComplexRootFreeCholesky::shrink(double factor, Values floors) {
  for (std::size_t i = 0; i < size(); ++i) pivots_[i] = shrunk_pivot(pivots_[i], factor, floors[i]);
}

void ComplexRootFreeCholesky::add_and_solve(std::span<Complex> x) {
  const std::span<double> parts = mutable_parts_of(x.first(size()));
  std::copy_n(parts.data(), parts.size(), rest_.data());
  routines().complex_add_and_solve({upper_.data(), pivots_.data(), size(), stride_}, rest_.data(),
                                   solution_.data());
  std::copy_n(solution_.data(), parts.size(), parts.data());
}

void ComplexRootFreeCholesky::state(Archive& archive) {
  archive(std::span(pivots_));
  for (std::size_t i = 0; i < size(); ++i)
    archive(std::span(upper_).subspan(i * stride_, 2 * size()).subspan(2 * (i + 1)));
}

}  // namespace kafbench
