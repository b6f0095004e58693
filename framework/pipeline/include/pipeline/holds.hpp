// The newest value of a column that is often blank, as that of a lab or of a slow sensor is.
//
// last(c) and age(c) go back to it, however far that is. To search each time would take the square
// of a long gap, so a table that is read often has the ages noted beside its values.
#pragma once

#include <pipeline/layout.hpp>

namespace kafbench::pipeline {

/// The age in a row before the first value of its series.
inline constexpr std::uint32_t no_age = UINT32_MAX;

/// The age in a row with this value, after a row of that age.
inline std::uint32_t next_age(std::uint32_t before, double value) {
  if (!std::isnan(value)) return 0;
  return before >= no_age - 1 ? before : before + 1;
}

/// In rows of its series. In a table that has forgotten its first rows, it may lead back beyond the
/// first that is left, which then has the value.
std::uint32_t age_at(const datasets::Column& column, const Layout& layout, std::size_t row);

/// Those of the inputs that are held, rising.
std::vector<std::size_t> held_columns(const Layout& layout);

void note_ages(datasets::Table& table, const Layout& layout, std::span<const std::size_t> columns);

}  // namespace kafbench::pipeline
