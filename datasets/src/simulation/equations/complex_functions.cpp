#include "complex_functions.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace kafbench::datasets {
namespace {

// A whole power is a product, so that j^2 is exactly −1. Any other is the principal one.
Complex complex_power(Complex base, Complex exponent) {
  const double times = std::abs(exponent.real());
  if (exponent.imag() != 0 || times != std::floor(times) || times > 1024) {
    if (base == 0.0) return exponent.real() > 0 ? 0 : std::nan("");
    return std::exp(exponent * std::log(base + Complex()));
  }
  Complex product = 1;
  for (auto bits = static_cast<unsigned>(times); bits > 0; bits >>= 1U) {
    if ((bits & 1U) != 0) product *= base;
    base *= base;
  }
  return exponent.real() < 0 ? 1.0 / product : product;
}

// An undefined value must not pass for false, or the equation would hide it.
template <bool Equal>
Complex compare_complex(Complex a, Complex b) {
  if (std::isunordered(a.real(), a.imag()) || std::isunordered(b.real(), b.imag()))
    return std::nan("");
  return (a == b) == Equal ? 1 : 0;
}

// Adding 0 turns a part that is −0 into 0, which keeps such as sqrt(−1) on the principal side.
template <Complex (*Function)(const Complex&)>
Complex of_one(Complex z, Complex /*unused*/) {
  return Function(z + Complex());
}

Complex modulus_of(const Complex& z) { return std::abs(z); }
Complex angle_of(const Complex& z) { return std::arg(z); }
Complex direction_of(const Complex& z) { return z == 0.0 ? z : z / std::abs(z); }
Complex binary_logarithm(const Complex& z) { return std::log(z) / std::numbers::ln2; }

constexpr auto complex_functions = std::to_array<ComplexFunction>({
    {"+", [](Complex a, Complex b) { return a + b; }},
    {"-", [](Complex a, Complex b) { return a - b; }},
    {"*", [](Complex a, Complex b) { return a * b; }},
    {"/", [](Complex a, Complex b) { return a / b; }},
    {"^", complex_power},
    {"==", compare_complex<true>, true},
    {"!=", compare_complex<false>, true},
    {"abs", of_one<modulus_of>, true},
    {"acos", of_one<std::acos>},
    {"acosh", of_one<std::acosh>},
    {"angle", of_one<angle_of>, true},
    {"asin", of_one<std::asin>},
    {"asinh", of_one<std::asinh>},
    {"atan", of_one<std::atan>},
    {"atanh", of_one<std::atanh>},
    {"conj", of_one<std::conj>},
    {"cos", of_one<std::cos>},
    {"cosh", of_one<std::cosh>},
    {"exp", of_one<std::exp>},
    {"ln", of_one<std::log>},
    {"log", of_one<std::log>},
    {"log10", of_one<std::log10>},
    {"log2", of_one<binary_logarithm>},
    {"pow", complex_power},
    {"sign", of_one<direction_of>},
    {"sin", of_one<std::sin>},
    {"sinh", of_one<std::sinh>},
    {"sqrt", of_one<std::sqrt>},
    {"tan", of_one<std::tan>},
    {"tanh", of_one<std::tanh>},
});

}  // namespace

const ComplexFunction* find_complex_function(std::string_view name) {
  const auto* found = std::ranges::find(complex_functions, name, &ComplexFunction::name);
  return found == complex_functions.end() ? nullptr : found;
}

}  // namespace kafbench::datasets
