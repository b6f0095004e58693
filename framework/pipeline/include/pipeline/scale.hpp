#pragma once

#include <optional>
#include <pipeline/samples.hpp>

namespace kafbench::pipeline {

/// How far apart two inputs typically are, which default widths are multiples of.
///
/// It is the median distance between distinct inputs, after the transforms, over the known samples.
/// Beyond 500 of those, one is taken at random from each of 500 equal stretches. If the inputs
/// stand nearly still for most of that time, the median would measure their noise, so only the
/// stretches in which they move are used. Empty if no two inputs differ by more than rounding.
std::optional<double> measure_scale(const Samples& samples);

/// The same for inputs as they are, one sample after another.
std::optional<double> measure_scale(std::span<const double> inputs, std::size_t dimension);

}  // namespace kafbench::pipeline
