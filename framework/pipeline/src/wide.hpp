// Loops over thousands of lags, on the widest vectors that the machine has. They round each number
// as a plain loop does, so their results are the same everywhere.
#pragma once

#include <cstddef>

namespace kafbench::pipeline {

inline constexpr std::size_t wide_size = 8;

/// to[i] = weight · ((from[i] − means[i]) / spreads[i]).
void standardize_all(const double* from, const double* means, const double* spreads, double weight,
                     std::size_t count, double* to);

/// The squared distances between two groups of `wide_size` points: that of aᵢ and bⱼ goes to
/// squares[i · stride + j]. A group has the first coordinate of each point, then the second, and so
/// on.
void squared_distances_between(const double* a, const double* b, std::size_t dimension,
                               double* squares, std::size_t stride);

}  // namespace kafbench::pipeline
