// What each column of a file is for.
#pragma once

#include <choice/choice.hpp>

namespace kafbench::choice {

struct Roles {
  std::vector<Target> targets;
  std::vector<std::size_t> time;
  std::vector<std::size_t> group;
  /// The columns that may be inputs. One may have a fault, if that is only a few stray cells.
  std::vector<std::size_t> others;
  std::vector<std::string> reasons;
  RowOrder order = RowOrder::by_time;
  std::vector<std::size_t> known;
};

/// Whether a column is often blank at these rows because it is read more slowly than they come, and
/// not because it has failed for long. Without a time, that shows only in its rhythm.
bool is_slow(const datasets::Column& column, std::span<const std::uint32_t> rows, bool has_time);

Roles find_roles(const datasets::Table& table, const std::string& subject, const Wishes& wishes);

/// Throws the fault of a column of numbers, if it has one, with how to get past it.
void check_usable(const datasets::Column& column, bool may_be_excluded);

}  // namespace kafbench::choice
