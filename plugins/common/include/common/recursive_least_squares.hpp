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
#include <kafbench/sdk/root_free_cholesky.hpp>
#include <stdexcept>

namespace kafbench {

class RecursiveLeastSquares : public LinearModel {
 public:
  static constexpr std::size_t state_version = 3;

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
        correlation_(regressor().size(), settings.real("regularization")),
        gain_(regressor().size()) {}

  [[nodiscard]] double predict(Input u) const {
    return LinearModel::predict(u) - (forgetting_ < 1 ? overreach(u) : 0);
  }

  double learn(Input u, double target) {
    const double prediction = LinearModel::predict(u);
    const double answer = prediction - (forgetting_ < 1 ? overreach(u) : 0);
    if (first_input_ == 1) gain_[0] = regressor()[regressor().size() - 1];
    for (std::size_t l = 0; l < u.size(); ++l) gain_[first_input_ + l] = u[l];
    if (forgetting_ < 1) correlation_.shrink(forgetting_, floors_.after(gain_));
    correlation_.add_and_solve(gain_);

    const double error = target - prediction;
    double* w = weights().data();
    for (std::size_t l = 0; l < u.size(); ++l) w[l] += error * gain_[first_input_ + l];
    if (first_input_ == 1) w[u.size()] += error * gain_[0];
    return answer;
  }

  void state(Archive& archive) {
    LinearModel::state(archive);
    archive.version() >= 3 ? archive(correlation_) : load_old_factor(archive);
    if (archive.version() >= 2) archive(floors_);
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

  // The part of wᵀu that rests on weights fitted to no more than a flicker.
  [[nodiscard]] double overreach(Input u) const {
    double sum = 0;
    for (std::size_t l = 0; l < u.size(); ++l) {
      const std::size_t i = l + first_input_;
      if (floors_.is_faint(correlation_.pivot(i)))
        sum += weights()[static_cast<Eigen::Index>(l)] * floors_.excess(i, u[l]);
    }
    return sum;
  }

  double forgetting_;
  // 1 with a bias, else 0. R has the bias first. Then each later pivot measures an input's
  // variation about its mean, and an input that stands still takes nothing from the bias, which
  // must go on tracking.
  std::size_t first_input_;
  ForgettingFloors floors_;
  RootFreeCholesky correlation_;  // R
  Vector gain_;
};

}  // namespace kafbench
