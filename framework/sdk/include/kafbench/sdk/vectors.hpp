// Arithmetic on vectors, in the best instruction set that the machine has.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace kafbench {

using Vector = std::vector<double>;
using Values = std::span<const double>;

/// One sample's inputs.
using Input = std::span<const double>;

// In each function the first vector sets the length; the others must be at least as long.

/// Returns aᵀb.
double dot(Values a, Values b);

/// y += factor · x.
void add_scaled(std::span<double> y, double factor, Values x);

/// y += x², entry by entry.
void add_squares(std::span<double> y, Values x);

/// (x, y) = (cosine · x + sine · y, cosine · y − sine · x).
void rotate(std::span<double> x, std::span<double> y, double cosine, double sine);

/// y *= factor.
void scale(std::span<double> y, double factor);

/// x = exp(x), entry by entry, for entries below 709. Results under 2⁻¹⁰²¹ are 0.
void exponentiate(std::span<double> x);

/// y = 1 / √x, entry by entry.
void invert_roots(std::span<double> y, Values x);
/// x = cos(x), entry by entry, to within 1e-15.
void take_cosines(std::span<double> x);

/// Whether aᵢ < bᵢ for any i.
bool any_less(Values a, Values b);

/// Takes the entry `old` out of a rising vector, and puts `fresh` in its own place. Neither is NaN.
void replace_in_sorted(std::span<double> sorted, double old, double fresh);

/// Removes one entry, and keeps the order of the rest.
template <class T, class Allocator>
void erase_at(std::vector<T, Allocator>& entries, std::size_t index) {
  entries.erase(entries.begin() + static_cast<std::ptrdiff_t>(index));
}

}  // namespace kafbench
