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
  solve_column(atom);
  if (!weights.empty()) hand_over(atom, weights);
  remove_solved(atom);
}

void GramInverse::remove_from(Dictionary& dictionary, std::size_t atom) {
  solve_column(atom);
  for (std::size_t output = 0; output < dictionary.outputs(); ++output)
    hand_over(atom, dictionary.weights(output));
  remove_solved(atom);
  dictionary.remove(atom);
}

// That of K⁻¹.
void GramInverse::solve_column(std::size_t atom) {
  set_column_to_unit(atom);
  factor_.solve(column_);
}

void GramInverse::hand_over(std::size_t atom, std::span<double> weights) const {
  add_scaled(weights, -weights[atom] / column_[atom], column_);
  weights[atom] = 0;
}

void GramInverse::remove_solved(std::size_t atom) {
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
  fill_trial_diagonal(projection);
  const std::size_t old = least_ratio(column_, trial_diagonal_);
  return std::abs(weight) * projection.left_over < std::abs(column_[old] / trial_diagonal_[old])
             ? size
             : old;
}

std::size_t GramInverse::least_needed(const Dictionary& dictionary, const Projection& projection,
                                      Values weights, Values importance) const {
  const std::size_t size = diagonal_.size();
  if (size == 0) return 0;
  squares_.assign(size, 0);
  double own_squares = 0;
  for (std::size_t output = 0; output < weights.size(); ++output) {
    column_.assign(dictionary.weights(output).begin(), dictionary.weights(output).end());
    add_scaled(column_, -weights[output], projection.q);
    routines().add_squares(squares_.data(), importance[output], column_.data(), size);
    own_squares += importance[output] * weights[output] * weights[output];
  }
  fill_trial_diagonal(projection);
  column_.assign(size, 0);
  add_squares(column_, trial_diagonal_);
  const std::size_t old = least_ratio(squares_, column_);
  return own_squares * projection.left_over * projection.left_over < squares_[old] / column_[old]
             ? size
             : old;
}

// The diagonal of K⁻¹ as it would be after append(), without the new atom's own entry.
void GramInverse::fill_trial_diagonal(const Projection& projection) const {
  trial_diagonal_ = diagonal_;
  routines().add_squares(trial_diagonal_.data(), 1 / projection.left_over, projection.q.data(),
                         diagonal_.size());
}

void GramInverse::set_column_to_unit(std::size_t atom) {
  column_.assign(diagonal_.size(), 0);
  column_[atom] = 1;
}

}  // namespace kafbench
