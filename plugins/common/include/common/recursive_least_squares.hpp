// The engine of rls, which volterra and flaf run on their features:
//
//   R = forgetting · R + uuᵀ,   w += R⁻¹u e
//
// The usual recursion keeps P = R⁻¹, and its gain Pu / (forgetting + uᵀPu) is R⁻¹u for the updated
// R. Keeping R's factor gives the same filter, and cannot lose positive definiteness.
#pragma once

#include <algorithm>
#include <common/forgetting_floors.hpp>
#include <common/linear_model.hpp>
#include <kafbench/sdk/cholesky.hpp>
#include <stdexcept>

namespace kafbench {

class RecursiveLeastSquares : public LinearModel {
 public:
  static Parameter forgetting() {
    return real("forgetting", 1, "Weight of the past at each step.")
        .symbol("ξ")
        .above(0)
        .at_most(1)
        .search_near_one(0.9, 0.999999);
  }

  RecursiveLeastSquares(const Settings& settings, std::size_t dimension)
      : LinearModel(settings, dimension),
        forgetting_(settings.real("forgetting")),
        first_input_(settings.boolean("bias") ? 1 : 0),
        floors_(regressor().size(), settings.real("regularization"), forgetting_),
        gain_(regressor().size()) {
    start_from(settings.real("regularization"));
  }

  [[nodiscard]] double predict(Input u) const {
    return LinearModel::predict(u) - (forgetting_ < 1 ? overreach(u) : 0);
  }

  double learn(Input u, double target) {
    const double prediction = LinearModel::predict(u);
    const double answer = prediction - (forgetting_ < 1 ? overreach(u) : 0);
    as_mutable_eigen(gain_) = regressor();
    put_bias_first(gain_);
    if (forgetting_ < 1) correlation_.shrink(forgetting_, floors_.after(gain_));
    correlation_.add_outer(1, gain_);
    correlation_.solve(gain_);
    std::rotate(gain_.begin(), gain_.begin() + first_input_, gain_.end());
    weights() += (target - prediction) * as_eigen(gain_);
    return answer;
  }

  void state(Archive& archive) {
    LinearModel::state(archive);
    archive(correlation_);
    archive.version() >= 2 ? archive(floors_) : move_bias_in_old_factor();
  }

 private:
  void start_from(double diagonal) {
    correlation_.factor(gain_.size(),
                        [&](std::size_t i, std::size_t j) { return i == j ? diagonal : 0; });
  }

  // R has the bias first. Then each later pivot measures an input's variation about its mean, and
  // an input that stands still takes nothing from the bias, which must go on tracking.
  void put_bias_first(Vector& x) const { std::rotate(x.begin(), x.end() - first_input_, x.end()); }

  // State version 1 has it last.
  void move_bias_in_old_factor() {
    const Cholesky old = correlation_;
    if (old.size() != gain_.size()) throw std::invalid_argument("the state has another dimension");
    start_from(1e-280);
    for (std::size_t i = 0; i < old.size(); ++i) {
      std::ranges::fill(gain_, 0);
      std::ranges::copy(old.row(i), gain_.begin() + static_cast<std::ptrdiff_t>(i));
      put_bias_first(gain_);
      correlation_.add_outer(1, gain_);
    }
  }

  // The part of wᵀu that rests on weights fitted to no more than a flicker.
  [[nodiscard]] double overreach(Input u) const {
    double sum = 0;
    for (std::size_t l = 0; l < u.size(); ++l) {
      const std::size_t i = l + first_input_;
      if (floors_.is_faint(correlation_.row(i)[0]))
        sum += weights()[static_cast<Eigen::Index>(l)] * floors_.excess(i, u[l]);
    }
    return sum;
  }

  double forgetting_;
  std::ptrdiff_t first_input_;  // 1 with a bias, else 0
  ForgettingFloors floors_;
  Cholesky correlation_;  // R
  Vector gain_;
};

}  // namespace kafbench
