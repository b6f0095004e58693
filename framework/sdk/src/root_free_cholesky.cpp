#include <kafbench/sdk/root_free_cholesky.hpp>

#include "routines.hpp"
#include "shrunk_pivot.hpp"

namespace kafbench {

RootFreeCholesky::RootFreeCholesky(std::size_t size, double diagonal)
    : work_(5 * whole_groups(size), 1) {
  rows_.resize(size);
  for (std::size_t i = 0; i < size; ++i) rows_(i, i) = diagonal;
}

RootFreeCholesky::RootFreeCholesky(const Cholesky& factor)
    : work_(5 * whole_groups(factor.size()), 1) {
  rows_.resize(factor.size());
  for (std::size_t i = 0; i < size(); ++i) {
    const Values row = factor.row(i);
    rows_(i, i) = row[0] * row[0];
    for (std::size_t j = 1; j < row.size(); ++j) rows_(i, i + j) = row[j] / row[0];
  }
}

void RootFreeCholesky::shrink(double factor, Values floors) {
  for (std::size_t i = 0; i < size(); ++i) rows_(i, i) = shrunk_pivot(pivot(i), factor, floors[i]);
}

void RootFreeCholesky::add_and_solve(std::span<double> x) {
  const std::size_t n = size();
  if (n > short_row) {
    double* padded = rows_.pad(x);
    routines().add_and_solve(rows_.padded(), work_.data(), padded);
    std::copy_n(padded, n, x.data());
    return;
  }
  // Each row of U takes its part of x, and passes on the rest with a smaller weight.
  double weight = 1;
  for (std::size_t i = 0; i < n; ++i) {
    double* row = rows_.row(i).data();
    const double head = x[i];
    const double pivot = row[i] + weight * head * head;
    const double kept = row[i] / pivot;
    const double taken = weight * head / pivot;
    row[i] = pivot;
    weight *= kept;
    for (std::size_t j = i + 1; j < n; ++j) {
      const double entry = row[j];
      row[j] = kept * entry + taken * x[j];
      x[j] -= head * entry;
    }
    x[i] = taken;
  }
  // That has left D⁻¹U⁻ᵀx, for the new D and U.
  for (std::size_t i = n; i-- > 0;) {
    const Values row = rows_.row(i);
    double rest = x[i];
    for (std::size_t j = n - 1; j > i; --j) rest -= row[j] * x[j];
    x[i] = rest;
  }
}

void RootFreeCholesky::state(Archive& archive) {
  for (std::size_t i = 0; i < size(); ++i) archive(rows_.row(i).subspan(i));
}

}  // namespace kafbench
