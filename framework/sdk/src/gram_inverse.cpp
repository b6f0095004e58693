#include <algorithm>
#include <cmath>
#include <kafbench/sdk/gram_inverse.hpp>
#include <kafbench/sdk/selection.hpp>

namespace kafbench {

double GramInverse::project(Values k, double own, Vector& q) const {
  q.resize(k.size());
  return std::max(own - factor_.solve(k, q), 0.0);
}

void GramInverse::append(Values k, double own, Values q) {
  const double left_over = factor_.append(k, own);
  for (std::size_t i = 0; i < diagonal_.size(); ++i) diagonal_[i] += q[i] * q[i] / left_over;
  diagonal_.push_back(1 / left_over);
  column_.resize(diagonal_.size());
}

void GramInverse::remove(std::size_t atom) {
  set_column_to_unit(atom);
  factor_.solve(column_);
  for (std::size_t i = 0; i < diagonal_.size(); ++i) {
    diagonal_[i] -= column_[i] * column_[i] / column_[atom];
  }
  erase_at(diagonal_, atom);
  factor_.remove(atom);
  if (diagonal_.empty()) return;

  // That subtraction cancels digits. Recomputing one entry each time bounds the age of any error.
  next_refresh_ = (next_refresh_ + 1) % diagonal_.size();
  set_column_to_unit(next_refresh_);
  diagonal_[next_refresh_] = factor_.inverse_form(column_);
}

void GramInverse::solve(Values b, std::span<double> x) const { factor_.solve(b, x); }

std::size_t GramInverse::least_needed(Values weights) const {
  return least_of(diagonal_.size(),
                  [&](std::size_t i) { return std::abs(weights[i] / diagonal_[i]); });
}

void GramInverse::set_column_to_unit(std::size_t atom) {
  column_.assign(diagonal_.size(), 0);
  column_[atom] = 1;
}

}  // namespace kafbench
