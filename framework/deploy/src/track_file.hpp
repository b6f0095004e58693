// The pipeline of a saved model. Both readers throw std::invalid_argument, and leave it to Track to
// check that the parts fit together.
#pragma once

#include <deploy/track.hpp>
#include <schedule/intervals.hpp>

namespace kafbench::deploy {

/// As JSON, with a version of its own.
std::string write_track(Track::State&& state);
Track::State read_track(std::string_view text);

/// Whether it needs nothing that kafbench 0.3 did not know.
bool has_usual_task(const pipeline::Layout& layout, bool is_frozen);

std::string write_intervals(schedule::Intervals::State state);
schedule::Intervals::State read_intervals(std::string_view text);

/// From the bytes that kafbench 0.2 wrote. For a baseline that followed every row, `next_rows` has
/// the first of each series that it was not yet told of.
Track::State read_track_of_format_2(std::string_view bytes,
                                    const std::vector<std::size_t>& next_rows);

}  // namespace kafbench::deploy
