#include "quasi_newton.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace kafbench {

Eigen::VectorXd minimise(const Objective& objective, Eigen::VectorXd x) {
  constexpr int most_iterations = 200;
  constexpr double longest_step = 1;
  double value = objective.value(x);
  if (!std::isfinite(value)) return x;
  Eigen::VectorXd gradient = objective.gradient(x);
  Eigen::MatrixXd inverse_hessian = Eigen::MatrixXd::Identity(x.size(), x.size());

  for (int iteration = 0; iteration < most_iterations && gradient.lpNorm<Eigen::Infinity>() > 1e-5;
       ++iteration) {
    Eigen::VectorXd step = -inverse_hessian.lazyProduct(gradient);
    step *= std::min(1.0, longest_step / step.lpNorm<Eigen::Infinity>());
    // Armijo's condition: it must gain a share of what the slope promises.
    double next = objective.value(x + step);
    while (!(next <= value + 1e-4 * gradient.dot(step))) {
      step /= 3;
      if (!(step.lpNorm<Eigen::Infinity>() > 1e-8)) return x;
      next = objective.value(x + step);
    }
    x += step;
    if (std::exchange(value, next) - next < 1e-10) break;

    const Eigen::VectorXd change = objective.gradient(x) - gradient;
    gradient += change;
    if (const double curvature = change.dot(step); curvature > 0) {
      const Eigen::VectorXd bent = inverse_hessian.lazyProduct(change);
      inverse_hessian += ((1 + change.dot(bent) / curvature) * step.lazyProduct(step.transpose()) -
                          bent.lazyProduct(step.transpose()) - step.lazyProduct(bent.transpose())) /
                         curvature;
    }
  }
  return x;
}

}  // namespace kafbench
