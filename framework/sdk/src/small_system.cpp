#include <kafbench/sdk/small_system.hpp>

#include "routines.hpp"

namespace kafbench {

double SmallSystem::solve(std::span<double> x) {
  double* side = &columns_[size_ * most_rows];
  for (std::size_t i = 0; i < size_; ++i) side[i] = x[i];
  const double form = routines().solve_small(columns_.data(), size_);
  for (std::size_t i = 0; i < size_; ++i) x[i] = side[i];
  return form;
}

}  // namespace kafbench
