// The headings under which the shipped plugins are listed.
#pragma once

namespace kafbench::families {

inline constexpr const char* baseline = "Baselines";
inline constexpr const char* affine_projection = "Kernel affine projection";
inline constexpr const char* least_squares = "Kernel least squares and Gaussian processes";
inline constexpr const char* kernel_lms = "Kernel LMS";
inline constexpr const char* sparse_lms = "Kernel LMS with pruning";
inline constexpr const char* linear = "Linear filters";
inline constexpr const char* long_filter = "Linear filters for long or sparse responses";
inline constexpr const char* fixed_size = "Nonlinear models of a fixed size";
inline constexpr const char* projection = "Projection in a function space";
inline constexpr const char* robust = "Robust filters";

}  // namespace kafbench::families
