// The engine of rls, which an ExpandedFilter runs on its features:
//
//   R = forgetting · R + u* uᵀ,   w += R⁻¹u* e
//
// The usual recursion keeps P = R⁻¹, and its gain Pu* / (forgetting + uᵀPu*) is R⁻¹u* for the
// updated R. Keeping R's factor gives the same filter, and cannot lose positive definiteness.
#pragma once

#include <algorithm>
#include <common/forgetting_floors.hpp>
#include <common/linear_model.hpp>
#include <kafbench/sdk/complex_root_free_cholesky.hpp>
#include <kafbench/sdk/description.hpp>
#include <kafbench/sdk/root_free_cholesky.hpp>
#include <stdexcept>

namespace kafbench {

template <class Number>
class RecursiveLeastSquaresOf : public LinearModelOf<Number> {
 public:
  static constexpr std::size_t state_version = 3;

  static Parameter forgetting() {
    return real("forgetting", 1, "Weight of the past at each step.")
        .symbol("ξ")
        .above(0)
        .at_most(1)
        .search_near_one(0.9, 0.999999);
  }

  static double count(StepSize size) {
    const auto [l, r, s] = size;
    return (is_complex<Number> ? 4 : 1) * (3 * l * l + 3 * l);
  }

  RecursiveLeastSquaresOf(const Settings& settings, std::size_t dimension)
      : LinearModelOf<Number>(settings, dimension),
        forgetting_(settings.real("forgetting")),
        first_input_(settings.boolean("bias") ? 1 : 0),
        floors_(this->length(), settings.real("regularization"), forgetting_),
        correlation_(this->length(), settings.real("regularization")),
        gain_(this->length()) {}

  [[nodiscard]] Number predict(InputOf<Number> u) const {
    return without_overreach(LinearModelOf<Number>::predict(u), u);
  }

  Number learn(InputOf<Number> u, Number target) {
    const Number prediction = LinearModelOf<Number>::predict(u);
    const Number answer = without_overreach(prediction, u);
    const std::size_t taps = this->taps();
    // A real input is the regressor as it is, and need not wait for a copy.
    const Number* x = is_complex<Number> ? this->regressor().data() : u.data();
    if (first_input_ == 1) gain_[0] = this->constant();
    if (this->is_long()) {
      std::copy_n(x, taps, &gain_[first_input_]);
    } else {
      for (std::size_t l = 0; l < taps; ++l) gain_[first_input_ + l] = x[l];
    }
    if (forgetting_ < 1) correlation_.shrink(forgetting_, floors_.after(gain_));
    correlation_.add_and_solve(gain_);

    const Number error = target - prediction;
    Number* w = this->weights().data();
    if (this->is_long()) {
      add_scaled(std::span(w, taps), error, InputOf<Number>(gain_).subspan(first_input_));
    } else {
      for (std::size_t l = 0; l < taps; ++l) w[l] += error * gain_[first_input_ + l];
    }
    if (first_input_ == 1) w[taps] += error * gain_[0];
    return answer;
  }

  [[nodiscard]] double multiplications(StepSize /*size*/) const {
    return count({static_cast<double>(this->taps())});
  }

  void state(Archive& archive) {
    LinearModelOf<Number>::state(archive);
    if constexpr (is_complex<Number>) {
      archive(correlation_, floors_);
    } else {
      archive.version() >= 3 ? archive(correlation_) : load_old_factor(archive);
      if (archive.version() >= 2) archive(floors_);
    }
  }

 private:
  // Earlier states have a Cholesky factor, and version 1 has the bias last in it.
  void load_old_factor(Archive& archive) {
    Cholesky old;
    archive(old);
    if (old.size() != gain_.size()) throw std::invalid_argument("the state has another dimension");
    correlation_ = RootFreeCholesky(archive.version() >= 2 ? old : with_bias_first(old));
  }

  [[nodiscard]] Cholesky with_bias_first(const Cholesky& old) const {
    Cholesky moved;
    moved.factor(old.size(), [](std::size_t i, std::size_t j) { return i == j ? 1e-280 : 0; });
    for (std::size_t i = 0; i < old.size(); ++i) {
      Vector row(i);
      row.insert(row.end(), old.row(i).begin(), old.row(i).end());
      std::rotate(row.begin(), row.end() - static_cast<std::ptrdiff_t>(first_input_), row.end());
      moved.add_outer(1, row);
    }
    return moved;
  }

  // Takes away the part of wᵀu that rests on weights fitted to no more than a flicker.
  [[nodiscard]] Number without_overreach(Number prediction, InputOf<Number> u) const {
    if (forgetting_ == 1) return prediction;
    const InputOf<Number> x = is_complex<Number> ? this->regressor() : u;
    Number sum = 0;
    for (std::size_t l = 0; l < this->taps(); ++l) {
      const std::size_t i = l + first_input_;
      if (floors_.is_faint(correlation_.pivot(i)))
        sum += this->weights()[l] * floors_.excess(i, x[l]);
    }
    return prediction - sum;
  }

  double forgetting_;
  // 1 with a bias, else 0. R has the bias first. Then each later pivot measures an input's
  // variation about its mean, and an input that stands still takes nothing from the bias, which
  // must go on tracking.
  std::size_t first_input_;
  ForgettingFloors<Number> floors_;
  std::conditional_t<is_complex<Number>, ComplexRootFreeCholesky, RootFreeCholesky>
      correlation_;  // R
  std::vector<Number> gain_;
};

using RecursiveLeastSquares = RecursiveLeastSquaresOf<double>;

}  // namespace kafbench
