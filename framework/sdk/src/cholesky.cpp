#include <algorithm>
#include <cmath>
#include <kafbench/sdk/cholesky.hpp>

namespace kafbench {
namespace {

double pivot(double remainder, double diagonal) {
  return std::sqrt(std::max(remainder, 1e-15 * diagonal));
}

// Selective updates solve systems of about seven rows, for which a call costs more than the loop.
constexpr std::size_t short_row = 12;

void subtract_scaled(std::span<double> y, double factor, Values x) {
  if (y.size() > short_row) return add_scaled(y, -factor, x);
  for (std::size_t i = 0; i < y.size(); ++i) y[i] -= factor * x[i];
}

double product(Values a, Values b) {
  if (a.size() > short_row) return dot(a, b);
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += a[i] * b[i];
  return sum;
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
}

double Cholesky::append(Values column, double diagonal) {
  const std::size_t last = size();
  const double remainder = diagonal - inverse_form(column.first(last));
  upper_.resize(last + 1);
  for (std::size_t i = 0; i < last; ++i) upper_(i, last) = work_[i];
  upper_(last, last) = pivot(remainder, diagonal);
  work_.resize(last + 1);
  return upper_(last, last) * upper_(last, last);
}

void Cholesky::remove(std::size_t index) {
  // What the lost row of U gave to the rows of A after it goes back in as an outer product.
  std::ranges::copy(upper_.row(index), work_.begin());
  rotate_work_in(index + 1);
  upper_.remove(index);
  work_.pop_back();
}

void Cholesky::add_outer(double weight, Values x) {
  std::ranges::copy(x, work_.begin());
  kafbench::scale(work_, std::sqrt(weight));
  rotate_work_in(0);
}

void Cholesky::scale(double factor) {
  if (factor == 1) return;
  for (std::size_t i = 0; i < size(); ++i)
    kafbench::scale(upper_.row(i).subspan(i), std::sqrt(factor));
}

void Cholesky::reserve(std::size_t rows) {
  const std::size_t now = size();
  upper_.resize(std::max(rows, now));
  upper_.resize(now);
  work_.reserve(rows);
}

void Cholesky::state(Archive& archive) {
  std::size_t rows = size();
  archive.count(rows);
  upper_.resize(rows);
  work_.resize(rows);
  for (std::size_t i = 0; i < rows; ++i) archive(upper_.row(i).subspan(i));
}

// Givens rotations that fold work_ into the rows of U from `first` on.
void Cholesky::rotate_work_in(std::size_t first) {
  for (std::size_t i = first; i < size(); ++i) {
    const double length = std::sqrt(upper_(i, i) * upper_(i, i) + work_[i] * work_[i]);
    rotate(upper_.row(i).subspan(i), std::span(work_).subspan(i), upper_(i, i) / length,
           work_[i] / length);
  }
}

void Cholesky::solve_lower(std::span<double> x) const {
  for (std::size_t i = 0; i < size(); ++i) {
    x[i] /= upper_(i, i);
    subtract_scaled(x.subspan(i + 1), x[i], upper_.row(i).subspan(i + 1));
  }
}

double Cholesky::solve(std::span<double> x) const {
  solve_lower(x);
  const double form = product(x, x);
  for (std::size_t i = size(); i-- > 0;) {
    x[i] = (x[i] - product(upper_.row(i).subspan(i + 1), x.subspan(i + 1))) / upper_(i, i);
  }
  return form;
}

// Leaves U⁻ᵀx in work_.
double Cholesky::inverse_form(Values x) const {
  std::ranges::copy(x, work_.begin());
  solve_lower(work_);
  return product(work_, work_);
}

}  // namespace kafbench
