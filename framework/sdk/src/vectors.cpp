#include <kafbench/sdk/vectors.hpp>

#include "kernels.hpp"

namespace kafbench {

double dot(Values a, Values b) { return kernels().dot(a.data(), b.data(), a.size()); }

void add_scaled(std::span<double> y, double factor, Values x) {
  kernels().add_scaled(y.data(), factor, x.data(), y.size());
}

void add_squares(std::span<double> y, Values x) {
  kernels().add_squares(y.data(), x.data(), y.size());
}

void rotate(std::span<double> x, std::span<double> y, double cosine, double sine) {
  kernels().rotate(x.data(), y.data(), cosine, sine, x.size());
}

void scale(std::span<double> y, double factor) { kernels().scale(y.data(), factor, y.size()); }

void exponentiate(std::span<double> x) { kernels().exponentiate(x.data(), x.size()); }

bool any_less(Values a, Values b) { return kernels().any_less(a.data(), b.data(), a.size()); }

}  // namespace kafbench
