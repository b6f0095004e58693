// Eigen views of the SDK's vectors. Apart from sdk.hpp, because Eigen is slow to compile.
#pragma once

#include <Eigen/Core>
#include <kafbench/sdk/vectors.hpp>

namespace kafbench {

inline Eigen::Map<const Eigen::VectorXd> as_eigen(Values values) {
  return {values.data(), static_cast<Eigen::Index>(values.size())};
}

inline Eigen::Map<Eigen::VectorXd> as_mutable_eigen(std::span<double> values) {
  return {values.data(), static_cast<Eigen::Index>(values.size())};
}

}  // namespace kafbench
