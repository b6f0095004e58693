// Parameters that several plugins share, so that one idea has one name, range and explanation.
#pragma once

#include <algorithm>
#include <cmath>
#include <common/families.hpp>
#include <kafbench/sdk/complex.hpp>
#include <kafbench/sdk/parameter.hpp>

namespace kafbench::parameters {

/// The step size of a projection, which converges in (0, 2).
Parameter relaxed_step(double default_value);
Parameter coherence(double default_value);
Parameter min_error();
Parameter hyperslab();

/// For adapt_default(). The scale is a distance between whole inputs, so a default that is for one
/// of their entries is also divided by √L.
void for_one_input(std::size_t dimension, double* number, std::size_t count);

/// What is added to the denominator of a normalised update.
Parameter update_regularization(double default_value);

/// `sigmas`. In more dimensions the default widths draw together: an atom's peak over its norm
/// grows as a power L of its narrowness, and the finest width would take over.
Parameter widths(double middle = 0.75);

/// `radius`, within which a quantised filter merges a sample with a centre.
Parameter radius();

/// `leakage`, which `norma` calls its regularization.
Parameter leakage();

/// `window`, the samples that each update reuses.
Parameter window(std::size_t default_value);

/// `kernel`, for a plugin whose mathematics needs Gaussians. It lets a suite be told so.
Parameter gaussian_only();

/// `variant`, where KAFBOX departs from the derivation in a way that `help` names.
Parameter variant(const char* help);

/// `budget`, with `help` saying what happens on reaching it.
Parameter budget(std::size_t default_value, const char* help);

}  // namespace kafbench::parameters

namespace kafbench {

/// The part of an error that lies outside the hyperslab: sign(e) max(|e| − ρ, 0).
inline double outside_hyperslab(double error, double hyperslab) {
  return std::copysign(std::max(std::abs(error) - hyperslab, 0.0), error);
}

/// The same for a complex error, which keeps its angle.
inline Complex outside_hyperslab(Complex error, double hyperslab) {
  if (hyperslab == 0) return error;
  const double size = std::abs(error);
  return size <= hyperslab ? 0 : error * ((size - hyperslab) / size);
}

/// What a normalised update must add to its denominator fᵀf once the dictionary is full.
///
/// While a dictionary grows by coherence, some atom is at least `coherence` at every input. Once it
/// is full an input may lie far from all atoms, and dividing by their tiny fᵀf would give them huge
/// coefficients. This restores the least fᵀf that a growing dictionary would have had.
inline double missing_coverage(double power, double coherence) {
  return std::max(coherence * coherence - power, 0.0);
}

/// The test e² > εy², in a form that cannot overflow.
inline bool error_is_large(double error, double prediction, double min_error) {
  return std::abs(error) > std::sqrt(min_error) * std::abs(prediction);
}

}  // namespace kafbench
