#include <algorithm>
#include <cmath>
#include <kafbench/sdk/cholesky.hpp>

#include "routines.hpp"

namespace kafbench {
namespace {

double pivot(double remainder, double diagonal) {
  return std::sqrt(std::max(remainder, least_pivot * diagonal));
}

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
  solve_lower(column, work_);
  return append_solved(work_, diagonal);
}

double Cholesky::append_solved(Values solved, double diagonal) {
  const std::size_t last = size();
  const double remainder = diagonal - dot(solved.first(last), solved);
  upper_.resize(last + 1);
  for (std::size_t i = 0; i < last; ++i) upper_(i, last) = solved[i];
  upper_(last, last) = pivot(remainder, diagonal);
  work_.resize(last + 1);
  invert_pivots(last);
  return upper_(last, last) * upper_(last, last);
}

void Cholesky::remove(std::size_t index) {
  // What the lost row of U gave to the rows of A after it goes back in as an outer product.
  work_.pop_back();
  std::fill_n(work_.begin(), index, 0);
  std::copy_n(row(index).data() + 1, work_.size() - index, work_.data() + index);
  routines().remove(upper_.padded(), index, true);
  --upper_.size_;
  routines().rotate_in(upper_.padded(), index, upper_.pad(work_));
  invert_pivots(index);
}

void Cholesky::add_outer(double weight, Values x) {
  double* scaled = upper_.pad(x);
  kafbench::scale({scaled, size()}, std::sqrt(weight));
  routines().rotate_in(upper_.padded(), 0, scaled);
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

// Returns U⁻ᵀx, which is padded and lasts until the next call.
std::span<double> Cholesky::solve_lower_in_scratch(Values x) const {
  double* solution = upper_.pad(x);
  routines().solve_lower(upper_.padded(), inverse_pivots_.data(), solution);
  return {solution, size()};
}

double Cholesky::solve(Values b, std::span<double> x) const {
  const std::span<double> solution = solve_lower_in_scratch(b);
  const double form = dot(solution, solution);
  routines().solve_upper(upper_.padded(), inverse_pivots_.data(), solution.data());
  std::copy_n(solution.data(), size(), x.data());
  return form;
}

double Cholesky::solve_lower(Values b, std::span<double> x) const {
  const Values solution = solve_lower_in_scratch(b);
  std::copy_n(solution.data(), size(), x.data());
  return dot(solution, solution);
}

void Cholesky::solve_upper(Values b, std::span<double> x) const {
  double* solution = upper_.pad(b);
  routines().solve_upper(upper_.padded(), inverse_pivots_.data(), solution);
  std::copy_n(solution, size(), x.data());
}

double Cholesky::inverse_form(Values x) const {
  const Values solution = solve_lower_in_scratch(x);
  return dot(solution, solution);
}

}  // namespace kafbench
