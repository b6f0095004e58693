#include <kafbench/sdk/vectors.hpp>

#include "routines.hpp"

namespace kafbench {

double dot(Values a, Values b) { return routines().dot(a.data(), b.data(), a.size()); }

void add_scaled(std::span<double> y, double factor, Values x) {
  routines().add_scaled(y.data(), factor, x.data(), y.size());
}

void add_squares(std::span<double> y, Values x) {
  routines().add_squares(y.data(), 1, x.data(), y.size());
}

void rotate(std::span<double> x, std::span<double> y, double cosine, double sine) {
  routines().mix(x.data(), y.data(), {cosine, sine, -sine, cosine}, x.size());
}

void scale(std::span<double> y, double factor) { routines().scale(y.data(), factor, y.size()); }

void exponentiate(std::span<double> x) { routines().exponentiate(x.data(), x.size()); }

void invert_roots(std::span<double> y, Values x) {
  routines().invert_roots(y.data(), x.data(), y.size());
}

void take_cosines(std::span<double> x) { routines().take_cosines(x.data(), x.size()); }

bool any_less(Values a, Values b) { return routines().any_less(a.data(), b.data(), a.size()); }

void replace_in_sorted(std::span<double> sorted, double old, double fresh) {
  routines().replace_in_sorted(sorted.data(), sorted.size(), old, fresh);
}

}  // namespace kafbench
