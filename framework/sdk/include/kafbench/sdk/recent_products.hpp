#pragma once

#include <kafbench/sdk/recent_inputs.hpp>
#include <kafbench/sdk/square_matrix.hpp>

namespace kafbench {

/// HHᵀ, where H has a row for each sample of a RecentInputs, with the atoms' values there.
///
/// A new sample changes one row of it, so following a window of s costs O(sr) a step, where
/// computing it afresh costs O(s²r). An entry leaves with its sample, so no error builds up.
class RecentProducts {
 public:
  explicit RecentProducts(std::size_t window) { products_.resize(window); }

  /// For two of RecentInputs::samples().
  [[nodiscard]] double operator()(std::size_t i, std::size_t j) const { return products_(i, j); }

  /// Call these after the window's push() and add_atom().
  void follow_push(const RecentInputs& window);
  void follow_added_atom(const RecentInputs& window);

  /// After any other change.
  void compute_afresh(const RecentInputs& window);

  void state(Archive& archive);

 private:
  void compute_row(const RecentInputs& window, std::size_t i);

  SquareMatrix products_;
};

}  // namespace kafbench
