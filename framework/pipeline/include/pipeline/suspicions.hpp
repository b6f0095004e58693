// Signs that a file's numbers are not what they seem.
#pragma once

#include <pipeline/layout.hpp>
#include <span>

namespace kafbench::pipeline {

struct LikelyCode {
  double value;
  std::size_t count;
};

/// A value that probably stands for a missing one, such as −999: the least or the greatest of its
/// column, far from all the others, and either a customary code or repeated.
std::optional<LikelyCode> find_likely_code(std::span<const double> values);

/// Whether these values all but only rise, or only fall, from row to row.
bool looks_sorted(std::span<const double> values, std::span<const std::uint32_t> order);

/// The period of values that go round, as a wind's direction does from 359° to 0°. The series of a
/// group take turns among them.
std::optional<double> find_wrap(std::span<const double> values, std::size_t series);

/// The columns of which a target, or a part of one, is almost exactly a function in the same row,
/// as a total is of its parts or a price of its factors. It looks at the samples in these rows
/// alone.
std::vector<std::size_t> find_giveaways(const datasets::Table& table, const Layout& layout,
                                        std::span<const std::uint32_t> rows);

}  // namespace kafbench::pipeline
