// The loops that are compiled once for each instruction set.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace kafbench {

/// Atoms are stored in groups of this many, which no vector exceeds.
inline constexpr std::size_t group_size = 8;

/// Gaussians 2^(rate · ‖u − c‖²). Every array is padded to whole groups.
struct GaussianPass {
  const double* centres;  ///< by group, then by coordinate, then by atom
  const double* rates;
  const double* weights;
  std::size_t groups;
  std::size_t dimension;
  const double* input;
  double* squared_distances;
  double* values;
};

struct Kernels {
  std::int64_t target;  ///< Highway's bit for this instruction set; lower is better
  double (*gaussians)(const GaussianPass& pass);  ///< returns the weighted sum
  double (*dot)(const double* a, const double* b, std::size_t count);
  void (*add_scaled)(double* y, double factor, const double* x, std::size_t count);
  void (*add_squares)(double* y, const double* x, std::size_t count);
  void (*rotate)(double* x, double* y, double cosine, double sine, std::size_t count);
  void (*scale)(double* y, double factor, std::size_t count);
};

/// Every version in this binary, whether or not the machine can run it.
const std::vector<Kernels>& compiled_kernels();

/// The version in use.
const Kernels& kernels();

}  // namespace kafbench
