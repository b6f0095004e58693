// From the numbers that a model deals in to the values that are scored.
#pragma once

#include <results/measure.hpp>
#include <span>
#include <trial/trial.hpp>
#include <vector>

namespace kafbench::trial {

using results::Complex;

/// `numbers` has all the outputs of some samples. `values` gets one for each of their targets.
void gather_values(const pipeline::Samples& samples, std::span<const double> numbers,
                   std::vector<Complex>& values);

/// Of what the predictions of this target are scored against.
double scored_variance(const Trial& trial, std::size_t target);

/// For each target, the factor that brings its errors to a common unit. It is 1 for a single
/// target.
///
/// Targets may be in kilowatts and in degrees, so a plain sum of their squared errors would be
/// ruled by one of them. Each is therefore scaled as if its scored values had the geometric mean of
/// all their variances. The MSE over that variance is then the mean of their NMSEs, and targets of
/// one size keep their own unit.
std::vector<double> output_scales(const Trial& trial);

/// The squared error of each sample: the mean over its targets, in that unit.
void find_squares(const results::Guesses& guesses, std::vector<double>& squares);

}  // namespace kafbench::trial
