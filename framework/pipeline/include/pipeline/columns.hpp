// What a column seems to be, by its name and its values.
#pragma once

#include <datasets/table.hpp>

namespace kafbench::pipeline {

/// `names` are in lower case, without blanks. A unit does not count, as in "Time (s)" and "time_s".
bool is_called(const datasets::Column& column, std::initializer_list<std::string_view> names);
bool names_a_time(const datasets::Column& column);
/// Whether every step rises, or every step falls.
bool runs_one_way(const datasets::Column& column);

/// Why a column makes no good input for this target, as the end of "Columns that …". Empty if it
/// does. `compare` leaves such a column out. A suite's default inputs are promised to be all its
/// named columns of numbers, so there it gets a note.
std::string objection_to(const datasets::Column& column, const datasets::Column& target);
inline constexpr std::string_view mostly_empty = "are mostly empty";

}  // namespace kafbench::pipeline
