#pragma once

#include <Eigen/Core>
#include <functional>

namespace kafbench {

/// A smooth function of a few numbers, each of which changes it notably over a step of about 1.
struct Objective {
  /// Not finite where it is undefined.
  std::function<double(const Eigen::VectorXd&)> value;
  /// Asked for only at the point of the latest value.
  std::function<Eigen::VectorXd(const Eigen::VectorXd&)> gradient;
};

/// The local minimum that lies downhill of `x`, by BFGS with backtracking. It is here, and not from
/// a library, so that a plugin stays one file that needs no other.
Eigen::VectorXd minimise(const Objective& objective, Eigen::VectorXd x);

}  // namespace kafbench
