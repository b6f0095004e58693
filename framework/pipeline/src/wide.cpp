#include "wide.hpp"

// GCC compiles such a function once for each of these, and the loader picks one.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define KAFBENCH_WIDE [[gnu::target_clones("avx512f", "avx2", "default"), gnu::optimize("O3")]]
#else
#define KAFBENCH_WIDE
#endif

namespace kafbench::pipeline {

KAFBENCH_WIDE void standardize_all(const double* from, const double* means, const double* spreads,
                                   double weight, std::size_t count, double* to) {
  for (std::size_t i = 0; i < count; ++i) to[i] = weight * ((from[i] - means[i]) / spreads[i]);
}

KAFBENCH_WIDE void squared_distances_between(const double* a, const double* b,
                                             std::size_t dimension, double* squares,
                                             std::size_t stride) {
  using Wide [[gnu::vector_size(wide_size * sizeof(double))]] = double;
  Wide sums[wide_size] = {};  // NOLINT(*-avoid-c-arrays): a template would drop the attribute
  Wide others;
  for (std::size_t l = 0; l < dimension; ++l) {
    __builtin_memcpy(&others, b + l * wide_size, sizeof others);
#pragma GCC unroll 8
    for (std::size_t i = 0; i < wide_size; ++i) {
      const Wide gaps = others - a[l * wide_size + i];
      sums[i] += gaps * gaps;
    }
  }
  for (std::size_t i = 0; i < wide_size; ++i)
    __builtin_memcpy(squares + i * stride, &sums[i], sizeof others);
}

}  // namespace kafbench::pipeline
