#pragma once

#include <results/measure.hpp>
#include <vector>

namespace kafbench::results {

/// The distinct values of one output, by their real and then their imaginary parts. Empty if there
/// are over 1,024.
///
/// Symbols that were computed, as by exp(jφ), come out a little different each time. So values are
/// one symbol if they lie within a 100,000th of the constellation's size.
std::vector<Complex> find_symbols(const Exam& exam, std::size_t output);

}  // namespace kafbench::results
