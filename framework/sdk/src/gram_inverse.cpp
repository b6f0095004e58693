#include <algorithm>
#include <cmath>
#include <kafbench/sdk/gram_inverse.hpp>
#include <kafbench/sdk/selection.hpp>

#include "routines.hpp"

namespace kafbench {

double GramInverse::project(Values k, double own, Vector& q) const {
  q.resize(k.size());
  return std::max(own - factor_.solve(k, q), 0.0);
}

void GramInverse::append(Values k, double own, Values q) {
  extend_diagonal(q, factor_.append(k, own));
}

void GramInverse::project(Values k, double own, Projection& projection) const {
  projection.solved.resize(k.size());
  projection.q.resize(k.size());
  projection.own = own;
  projection.left_over =
      std::max(own - factor_.solve_lower(k, projection.solved), least_pivot * own);
  factor_.solve_upper(projection.solved, projection.q);
}

void GramInverse::append(const Projection& projection) {
  extend_diagonal(projection.q, factor_.append_solved(projection.solved, projection.own));
}

void GramInverse::extend_diagonal(Values q, double left_over) {
  routines().add_squares(diagonal_.data(), 1 / left_over, q.data(), diagonal_.size());
  diagonal_.push_back(1 / left_over);
  column_.resize(diagonal_.size());
  trial_diagonal_.resize(diagonal_.size());
}

void GramInverse::remove(std::size_t atom) { remove(atom, {}); }

void GramInverse::remove(std::size_t atom, std::span<double> weights) {
  set_column_to_unit(atom);
  factor_.solve(column_);
  if (!weights.empty()) {
    add_scaled(weights, -weights[atom] / column_[atom], column_);
    weights[atom] = 0;
  }
  routines().add_squares(diagonal_.data(), -1 / column_[atom], column_.data(), diagonal_.size());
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
  return least_ratio(weights.first(diagonal_.size()), diagonal_);
}

std::size_t GramInverse::least_needed(Values weights, const Projection& projection,
                                      double weight) const {
  const std::size_t size = diagonal_.size();
  if (size == 0) return 0;
  column_.assign(weights.begin(), weights.end());
  add_scaled(column_, -weight, projection.q);
  trial_diagonal_ = diagonal_;
  routines().add_squares(trial_diagonal_.data(), 1 / projection.left_over, projection.q.data(),
                         size);
  const std::size_t old = least_ratio(column_, trial_diagonal_);
  return std::abs(weight) * projection.left_over < std::abs(column_[old] / trial_diagonal_[old])
             ? size
             : old;
}

void GramInverse::set_column_to_unit(std::size_t atom) {
  column_.assign(diagonal_.size(), 0);
  column_[atom] = 1;
}

}  // namespace kafbench
