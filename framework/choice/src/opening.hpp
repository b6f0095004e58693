// The rows before the score starts, on which everything is chosen.
#pragma once

#include <choice/choice.hpp>
#include <span>

namespace kafbench::choice {

/// The root mean square of a column's values at some rows, about their mean.
double spread_at(const datasets::Column& column, std::span<const std::uint32_t> rows);

/// Makes one figure of a size for each target, such as an error. It is their geometric mean, so the
/// ratio of two such figures does not depend on any target's unit.
double pooled(std::span<const double> sizes);

/// The targets' spreads, pooled.
double spread_at(const datasets::Table& table, const Layout& layout,
                 std::span<const std::uint32_t> rows);

/// How many of the rows that have a target are not scored: a fifth, but a third of a short file,
/// and no more than choosing needs.
std::size_t usual_opening(std::size_t rows, std::size_t series);

/// The same, or more if the system is not yet at work by then. It is judged by the `inputs`, and by
/// those targets alone that end up unscored.
std::size_t working_opening(const datasets::Table& table, const Rows& rows, std::size_t usual,
                            const std::vector<std::size_t>& inputs,
                            const std::vector<Target>& targets);

}  // namespace kafbench::choice
