#include <algorithm>
#include <cmath>
#include <kafbench/sdk/cholesky.hpp>

#include "routines.hpp"

namespace kafbench {
namespace {

double pivot(double remainder, double diagonal) {
  return std::sqrt(std::max(remainder, least_pivot * diagonal));
}

// For a row this short, a call costs more than the loop.
constexpr std::size_t short_row = 12;

void subtract_scaled(std::span<double> y, double factor, Values x) {
  if (y.size() > short_row) return add_scaled(y, -factor, x);
  for (std::size_t i = 0; i < y.size(); ++i) y[i] -= factor * x[i];
}

}  // namespace

void Cholesky::factor_in_place() {
  for (std::size_t i = 0; i < size(); ++i) {
    const std::span<double> row = upper_.row(i).subspan(i);
    const double diagonal = row[0];
    for (std::size_t k = 0; k < i; ++k) {
      subtract_scaled(row, upper_(k, i), upper_.row(k).subspan(i));
    }
    row[0] = pivot(row[0], diagonal);
    const double inverse = 1 / row[0];
    for (double& entry : row.subspan(1)) entry *= inverse;
  }
  invert_pivots(0);
}

double Cholesky::append(Values column, double diagonal) {
  const std::size_t last = size();
  std::ranges::copy(solve_lower(column), work_.begin());
  const double remainder = diagonal - dot(work_, work_);
  upper_.resize(last + 1);
  for (std::size_t i = 0; i < last; ++i) upper_(i, last) = work_[i];
  upper_(last, last) = pivot(remainder, diagonal);
  work_.resize(last + 1);
  invert_pivots(last);
  return upper_(last, last) * upper_(last, last);
}

void Cholesky::remove(std::size_t index) {
  // What the lost row of U gave to the rows of A after it goes back in as an outer product.
  std::ranges::copy(upper_.row(index), work_.begin());
  rotate_work_in(index + 1);
  routines().remove(upper_.padded(), index, true);
  --upper_.size_;
  work_.pop_back();
  invert_pivots(index);
}

void Cholesky::add_outer(double weight, Values x) {
  std::ranges::copy(x, work_.begin());
  kafbench::scale(work_, std::sqrt(weight));
  rotate_work_in(0);
  invert_pivots(0);
}

void Cholesky::scale(double factor) {
  if (factor == 1) return;
  for (std::size_t i = 0; i < size(); ++i)
    kafbench::scale(upper_.row(i).subspan(i), std::sqrt(factor));
  invert_pivots(0);
}

void Cholesky::shrink(double factor, Values floors) {
  const double root = std::sqrt(factor);
  for (std::size_t i = 0; i < size(); ++i)
    kafbench::scale(upper_.row(i).subspan(i),
                    std::clamp(floors[i] * inverse_pivots_[i], root, 1.0));
  invert_pivots(0);
}

void Cholesky::reserve(std::size_t rows) {
  const std::size_t now = size();
  upper_.resize(std::max(rows, now));
  upper_.resize(now);
  work_.reserve(rows);
  inverse_pivots_.reserve(whole_groups(rows));
}

void Cholesky::state(Archive& archive) {
  std::size_t rows = size();
  archive.count(rows);
  upper_.resize(rows);
  work_.resize(rows);
  for (std::size_t i = 0; i < rows; ++i) archive(upper_.row(i).subspan(i));
  invert_pivots(0);
}

void Cholesky::invert_pivots(std::size_t first) {
  inverse_pivots_.resize(whole_groups(size()));
  for (std::size_t i = first; i < inverse_pivots_.size(); ++i)
    inverse_pivots_[i] = i < size() ? 1 / upper_(i, i) : 0;
}

// Givens rotations that fold work_ into the rows of U from `first` on.
void Cholesky::rotate_work_in(std::size_t first) {
  for (std::size_t i = first; i < size(); ++i) {
    const double length = std::sqrt(upper_(i, i) * upper_(i, i) + work_[i] * work_[i]);
    rotate(upper_.row(i).subspan(i), std::span(work_).subspan(i), upper_(i, i) / length,
           work_[i] / length);
  }
}

// Returns U⁻ᵀx, which is padded and lasts until the next call.
std::span<double> Cholesky::solve_lower(Values x) const {
  double* solution = upper_.pad(x);
  routines().solve_lower(upper_.padded(), inverse_pivots_.data(), solution);
  return {solution, size()};
}

double Cholesky::solve(Values b, std::span<double> x) const {
  const std::span<double> solution = solve_lower(b);
  const double form = dot(solution, solution);
  routines().solve_upper(upper_.padded(), inverse_pivots_.data(), solution.data());
  std::ranges::copy(solution, x.begin());
  return form;
}

double Cholesky::inverse_form(Values x) const {
  const Values solution = solve_lower(x);
  return dot(solution, solution);
}

}  // namespace kafbench
