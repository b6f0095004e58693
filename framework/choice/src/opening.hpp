// The rows before the score starts, on which everything is chosen.
#pragma once

#include <choice/choice.hpp>
#include <span>

namespace kafbench::choice {

/// The root mean square of a column's values at some rows, about their mean.
double spread_at(const std::vector<double>& values, std::span<const std::uint32_t> rows);

/// How many of the rows that have a target are not scored: a fifth, but a third of a short file,
/// and no more than choosing needs.
std::size_t usual_opening(std::size_t rows, std::size_t series);

/// The same, or more if the system is not yet at work by then. It is judged by the `inputs`, and by
/// those targets alone that end up unscored.
std::size_t working_opening(const datasets::Table& table, const Rows& rows, std::size_t usual,
                            const std::vector<std::size_t>& inputs, std::size_t target);

}  // namespace kafbench::choice
