// What equations compute on complex numbers, of which muParser knows nothing.
#pragma once

#include <complex>
#include <string_view>

namespace kafbench::datasets {

using Complex = std::complex<double>;

struct ComplexFunction {
  std::string_view name;                     ///< or its operator's symbol
  Complex (*compute)(Complex a, Complex b);  ///< a function of one argument ignores b
  bool is_real = false;                      ///< whether its value always is

  /// No part is −0, whose sign would choose the side of a branch cut: the angle of −1 is always π.
  [[nodiscard]] Complex operator()(Complex a, Complex b) const {
    const Complex value = compute(a, b);
    return {value.real() + 0.0, value.imag() + 0.0};
  }
};

/// Null for a function or an operator that has no meaning for complex numbers, such as floor or <.
const ComplexFunction* find_complex_function(std::string_view name);

}  // namespace kafbench::datasets
