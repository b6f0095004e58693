// How well an algorithm's metric M decorrelates its atoms. With R the mean of f fᵀ over some
// inputs, the matrix in question is M^(−1/2) R M^(−1/2). Ohnishi and Yukawa, section V-A.
#pragma once

#include <host/model.hpp>
#include <results/results.hpp>
#include <trial/trial.hpp>

namespace kafbench::trial {

class Decorrelation {
 public:
  Decorrelation(std::span<const double> inputs, std::size_t dimension)
      : inputs_(inputs), dimension_(dimension) {}

  /// Measures the model as it is now. Returns the ratio of the matrix's largest eigenvalue to its
  /// least, or NaN if it has no atoms or too many.
  double measure(host::Model& model);

  /// The matrix of the last measure(), or nothing if that gave NaN.
  [[nodiscard]] std::optional<results::HeatMap> heat_map() const;

 private:
  std::span<const double> inputs_;
  std::size_t dimension_;
  std::vector<double> values_;    // F: a row of atoms' values for each input
  std::vector<double> triangle_;  // T of F = QT, which holds until the dictionary changes
  std::vector<double> whitened_;  // T M^(−1/2)
  std::size_t atoms_ = 0;
};

}  // namespace kafbench::trial
