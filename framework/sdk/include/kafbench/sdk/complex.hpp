// Complex values, and arithmetic on vectors of them. Include this beside <kafbench/sdk.hpp>, which
// leaves it out so that these names never meet those of a plugin for real data.
//
// Each function is also there for real numbers, here or in vectors.hpp, so one template can serve
// both kinds. Below, * is the conjugate.
#pragma once

#include <complex>
#include <concepts>
#include <kafbench/sdk/vectors.hpp>

namespace kafbench {

using Complex = std::complex<double>;
using ComplexVector = std::vector<Complex>;
using ComplexValues = std::span<const Complex>;

/// One sample's inputs.
using ComplexInput = std::span<const Complex>;

/// Input or ComplexInput, for a Number that is double or Complex.
template <class Number>
using InputOf = std::span<const Number>;

template <class Number>
inline constexpr bool is_complex = std::same_as<Number, Complex>;

/// x*. Unlike std::conj, it leaves a real number real.
inline double conjugate(double x) { return x; }
inline Complex conjugate(Complex x) { return std::conj(x); }

/// |x|².
inline double squared_size(double x) { return x * x; }
inline double squared_size(Complex x) { return x.real() * x.real() + x.imag() * x.imag(); }

/// The real and the imaginary part of each entry in turn. Real entries are their own parts.
inline Values parts_of(Values x) { return x; }
inline Values parts_of(ComplexValues x) {
  return {reinterpret_cast<const double*>(x.data()), 2 * x.size()};
}
inline std::span<double> mutable_parts_of(std::span<Complex> x) {
  return {reinterpret_cast<double*>(x.data()), 2 * x.size()};
}

// In each function the first vector sets the length; the others must be at least as long.

/// Returns aᵀb, with no conjugate: the output of a filter with the weights a.
Complex dot(ComplexValues a, ComplexValues b);

/// Returns aᵀb*.
Complex dot_conjugate(ComplexValues a, ComplexValues b);
inline double dot_conjugate(Values a, Values b) { return dot(a, b); }

/// Returns ‖x‖².
inline double squared_norm(Values x) { return dot(x, x); }
inline double squared_norm(ComplexValues x) { return squared_norm(parts_of(x)); }

/// y += factor · x.
void add_scaled(std::span<Complex> y, const Complex& factor, ComplexValues x);

/// y += factor · x*, which is how LMS moves its weights.
void add_scaled_conjugate(std::span<Complex> y, const Complex& factor, ComplexValues x);
inline void add_scaled_conjugate(std::span<double> y, double factor, Values x) {
  add_scaled(y, factor, x);
}

/// y *= factor.
inline void scale(std::span<Complex> y, double factor) { scale(mutable_parts_of(y), factor); }

}  // namespace kafbench
