#include <kafbench/sdk/complex.hpp>

#include "routines.hpp"

namespace kafbench {

Complex dot(ComplexValues a, ComplexValues b) {
  const Parts sum = routines().complex_dot(parts_of(a).data(), parts_of(b).data(), 1, a.size());
  return {sum.real, sum.imag};
}

Complex dot_conjugate(ComplexValues a, ComplexValues b) {
  const Parts sum = routines().complex_dot(parts_of(a).data(), parts_of(b).data(), -1, a.size());
  return {sum.real, sum.imag};
}

void add_scaled(std::span<Complex> y, const Complex& factor, ComplexValues x) {
  routines().complex_add_scaled(mutable_parts_of(y).data(),
                                parts_of(ComplexValues(&factor, 1)).data(), parts_of(x).data(), 1,
                                y.size());
}

void add_scaled_conjugate(std::span<Complex> y, const Complex& factor, ComplexValues x) {
  routines().complex_add_scaled(mutable_parts_of(y).data(),
                                parts_of(ComplexValues(&factor, 1)).data(), parts_of(x).data(), -1,
                                y.size());
}

}  // namespace kafbench
